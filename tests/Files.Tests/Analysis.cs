using System.Text;

namespace Sequential.Files.Tests;

/// <summary>Imports files into studies of one design, as <c>analyze</c> does.</summary>
internal sealed class Analysis(Registration registration)
{
    private readonly OfflineNetwork _network = new(CancellationToken.None);

    public Analysis(StudyDesign design)
        : this(new Registration { Design = design })
    {
    }

    public Analysis(double limit = 20)
        : this(new StudyDesign { Limit = limit })
    {
    }

    public static StudyDesign Binomial { get; } =
        new() { Model = Statistics.Model.Binomial, Ratio = 1, Limit = 40, Boundary = Statistics.Boundary.Spending };

    public GivenBaseline? Baseline { get; init; }

    public Study this[string study] => _network.WithFigures(_network.Recorded(study), []);

    /// <summary>The study of a file that names none.</summary>
    public Study Study => this["a"];

    public static byte[] Case(string path) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "cases", path));

    /// <summary>Options as they are typed, such as "column period=week; weeks mmwr; strict".</summary>
    public static ImportOptions Options(string flags)
    {
        var given = flags.Split(';', StringSplitOptions.TrimEntries).Select(flag => flag.Split(' ', 2))
            .ToLookup(flag => flag[0], flag => flag[^1]);
        return new()
        {
            SkipInvalid = given.Contains("skip-invalid"),
            Strict = given.Contains("strict"),
            DryRun = given.Contains("dry-run"),
            ExtractedAt = UtcTime.Parse(given["extracted-at"].SingleOrDefault()),
            Read = new()
            {
                Columns = [.. given["column"]],
                Where = [.. given["where"]],
                Allow = [.. given["allow"].Select(check => Words.Parse<DataCheck>(check)!.Value)],
                Cumulative = given.Contains("cumulative"),
                Period = given["period"].SingleOrDefault(),
                Weeks = Words.Parse<WeekCalendar>(given["weeks"].SingleOrDefault()),
                PeriodFormat = Words.Parse<PeriodFormat>(given["period-format"].SingleOrDefault()),
                DateOrder = Words.Parse<DateOrder>(given["date-order"].SingleOrDefault()),
                Sheet = given["sheet"].SingleOrDefault(),
            },
        };
    }

    /// <summary>The file is a case's path, or else its own text, with bars for line breaks.</summary>
    public static MemoryStream Open(string file) =>
        new(file.AsSpan().ContainsAny('|', '\n') ? Encoding.UTF8.GetBytes(file.Replace('|', '\n')) : Case(file));

    public Outcome<ImportedReports> Try(string file, string flags = "")
    {
        var options = Options(flags);
        var read = ReportFile.ReadForAnalysis(Open(file), options.Read, CancellationToken.None);
        if (read.IsRefused)
        {
            return read.Refusal;
        }

        foreach (var study in read.Value.Rows.Select(row => row.Study ?? "a").Distinct())
        {
            var whole = Baseline?.Apply(study, registration) ?? registration;
            if ((whole.Refusal ?? _network.Register(study, whole.Value!, dryRun: false).Refusal) is { } refusal)
            {
                return refusal;
            }
        }

        return ReportImport.RunAsync(
            read.Value,
            options with { Study = read.Value.Headers.ContainsKey("study") ? null : "a" },
            (submission, dryRun) => Task.FromResult(_network.Submit(submission, dryRun)),
            CancellationToken.None).GetAwaiter().GetResult();
    }

    public ImportedReports Import(string file, string flags = "")
    {
        var outcome = Try(file, flags);
        Assert.False(outcome.IsRefused, outcome.Refusal?.ToString());
        return outcome.Value;
    }

    /// <summary>Imports a file that must get no warning.</summary>
    public Analysis Clean(string file, string flags = "")
    {
        Assert.Empty(Import(file, flags).Warnings);
        return this;
    }

    public Warning OnlyWarning(string file, string flags = "") => Assert.Single(Import(file, flags).Warnings);

    public string Refused(string file, string flags = "") => Assert.IsType<Refusal>(Try(file, flags).Refusal).ToString();
}
