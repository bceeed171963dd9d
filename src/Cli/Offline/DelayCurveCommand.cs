using System.CommandLine;

namespace Sequential.Cli;

internal sealed class DelayCurveCommand : ToolCommand
{
    private readonly Argument<string> _reports = FileFlags.File("FILE", "Reports with extracted_at, of several extractions");

    public DelayCurveCommand()
        : base(
            "delay-curve",
            "Estimate how late events come on record, from how counts grew between extractions.",
            "delay-curve claims.csv",
            "delay-curve examples/campaign/reports.csv --risk-window 1-42")
    {
        Add(_reports);
        Add(BaselineFlags.Window);
        this.AddFileFlags(reports: true);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var (format, path, options) = (arguments.Format(), arguments.GetRequiredValue(_reports), arguments.ImportOptions());
        var window = arguments.Registration().RiskWindow is { } days
            ? RiskWindow.Parse(days) ?? throw Failure.Refused($"--risk-window: {RiskWindow.Fault}")
            : null;
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var file = ReportFile.Read(stream, options.Read, cancellation).OrFail(path);
        var curve = (Fault(file, options, window) ?? DelayCurve.Estimate(Series(file), window, options.Read.Weeks)).OrFail(path);
        if (format == Format.Json)
        {
            Formats.PrintJson(curve);
        }
        else
        {
            new Table<DelayPoint>
            {
                { "Days", "days", point => point.Days },
                { "On record", "share", point => point.Share, "F3" },
            }.Print(curve.Points, format);
        }

        if (format == Format.Text)
        {
            Console.WriteLine(
                $"\nFrom {Wording.Count(curve.Events, "event")} in {Wording.Count(curve.Extractions, "extraction")}:");
            Console.WriteLine($"--reporting-delay \"{curve.ReportingDelay}\"");
        }

        new FileRemarks(file.PassedOver.InWords(), file.Problems, [.. Doubts(file, window), .. curve.Warnings]).Print(path);
    }

    private static Refusal? Fault(ParsedFile<Report> file, ImportOptions options, RiskWindow? window) =>
        file.Problems.Count > 0 && !options.SkipInvalid ? Refusal.Invalid(file.Problems)
        : options.Read.Cumulative ? Refusal.Invalid("", "The curve needs each period's own counts, not running totals.")
        : file.Rows.FirstOrDefault(row => row.Value.ExtractedAt is null) is { } undated
            ? Refusal.Invalid(
                [new("extractedAt", "Every row needs the last day that its extraction covers.") { Line = undated.Line }])
        : window is null && file.Rows.Any(row => row.Value is { Doses: not null, PersonDays: null, PersonYears: null })
            ? Refusal.Invalid("", "These periods are those of doses, whose events happen later. Give --risk-window.")
        : options.Strict ? Concerns.Strictly(Doubts(file, window))
        : null;

    private static IReadOnlyList<Warning> Doubts(ParsedFile<Report> file, RiskWindow? window) =>
        window is null && file.Rows.Any(row => row.Value is { Exposed: not null, Observed: not null })
            ? [.. file.Warnings, new("delay", "If exposed are doses, give --risk-window. Without it the curve is far too slow.")]
            : file.Warnings;

    private static IEnumerable<(Period, List<(DateTimeOffset, long)>)> Series(ParsedFile<Report> file) =>
        from row in file.Rows
        group row.Value by (Surveillance.Name.Fold(row.Study ?? ""), Source.Of(row.Value.Site, row.Value.Stratum),
            row.Value.Period) into same
        select (Period.Parse(same.Key.Period ?? ""), same.GroupBy(report => report.ExtractedAt.GetValueOrDefault())
            .Select(time => (time.Key, time.Sum(report => report.Observed ?? report.Cases + report.Controls) ?? 0)).ToList());
}
