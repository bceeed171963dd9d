using System.Globalization;

namespace Sequential.Counting.Tests;

/// <summary>A site's folders, for one test.</summary>
internal sealed class Site : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public Site(string protocol, string extractedAt, IReadOnlyDictionary<string, string>? tables = null)
    {
        var read = ProtocolFile.Read(protocol);
        Request = new()
        {
            Protocol = read.Value ?? throw new ArgumentException($"{read.Refusal}", nameof(protocol)),
            Data = new PatientFolder(Data),
            Site = "North",
            ExtractedAt = Patient.Day(extractedAt),
            Out = Out,
            Private = Private,
        };
        Directory.CreateDirectory(Data);
        foreach (var (name, text) in tables ?? new Dictionary<string, string>())
        {
            Write($"{name}.csv", text);
        }
    }

    public CountRequest Request { get; set; }

    // A name that means something else in a pattern, and in SQL.
    public string Data => _folder.Combine("o'tables [1]");

    public string Out => _folder.Combine("to-send");

    public string Private => _folder.Combine("stays [here]");

    /// <summary>Of a file without quotes, and without its header.</summary>
    public static List<string[]> RowsOf(string path) => [.. File.ReadLines(path).Skip(1).Select(line => line.Split(','))];

    public string PathOf(string name) => Path.Combine(Data, name);

    public void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)) ?? Data);
        File.WriteAllText(PathOf(name), text);
    }

    public CountResult Count()
    {
        var outcome = SiteCount.Run(Request, (_, _) => { }, default);
        return outcome.Value ?? throw new InvalidOperationException($"{outcome.Refusal}");
    }

    public string Refusal()
    {
        var outcome = SiteCount.Run(Request, (_, _) => { }, default);
        return outcome.Refusal?.ToString() ?? throw new InvalidOperationException("It was counted.");
    }

    public string[] Sent(string name) => [.. File.ReadLines(Path.Combine(Out, name)).Skip(1)];

    public string[] Kept(string name) => [.. File.ReadLines(Path.Combine(Private, name)).Skip(1)];

    /// <summary>
    /// The reports that are not all zero, as study, period, stratum, observed, person_days, cases, controls and ratio.
    /// </summary>
    public List<string> Reports() =>
    [
        .. from row in RowsOf(Path.Combine(Out, "reports.csv"))
           where row[5..9].Any(cell => cell is not ("" or "0"))
           select string.Join(',', [row[0], row[2], row[3], .. row[5..]]),
    ];

    /// <summary>A line of the attrition table.</summary>
    public long Attrition(string subject, string step)
    {
        var line = Assert.Single(Kept("attrition.csv"), line => line.StartsWith($"{subject},", StringComparison.Ordinal)
            && line[(subject.Length + 1)..line.LastIndexOf(',')].Trim('"') == step);
        return long.Parse(line[(line.LastIndexOf(',') + 1)..], CultureInfo.InvariantCulture);
    }

    public void Dispose() => _folder.Dispose();
}
