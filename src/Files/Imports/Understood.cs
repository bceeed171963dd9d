using System.Globalization;

namespace Sequential.Files;

/// <summary>What a file of reports was taken to say, for its sender to hold against what it should.</summary>
public sealed record Understood
{
    private const int NamesListed = 200, NamesShown = 12;

    /// <summary>The file's header for each field that it has.</summary>
    public required IReadOnlyDictionary<string, string> Columns { get; init; }

    /// <summary>The rows that are used.</summary>
    public int Rows { get; init; }

    public required string FirstPeriod { get; init; }

    public required string LastPeriod { get; init; }

    /// <summary>How many different periods there are.</summary>
    public int Periods { get; init; }

    /// <summary>The first 200.</summary>
    public IReadOnlyList<string> Sites { get; init; } = [];

    /// <summary>The first 200.</summary>
    public IReadOnlyList<string> Strata { get; init; } = [];

    /// <summary>The sum of each column of counts. Of running totals or several extractions, only the last counts.</summary>
    public required IReadOnlyDictionary<string, decimal> Totals { get; init; }

    /// <summary>Each fact's name and its value.</summary>
    public IEnumerable<(string Name, string Value)> InWords() =>
    [
        ("Columns", string.Join(", ", Columns.Select(column =>
            Field.KeyOf(column.Key) == Field.KeyOf(column.Value)
                ? column.Value
                : $"{Text.Quote(column.Value)} as {column.Key}"))),
        ("Rows", Rows.ToString("N0", CultureInfo.InvariantCulture)),
        ("Periods", Periods == 1 ? FirstPeriod : FormattableString.Invariant($"{FirstPeriod} to {LastPeriod} ({Periods:N0})")),
        ("Sites", Show(Sites)),
        ("Strata", Show(Strata)),
        ("Totals", string.Join(", ", Totals.Select(total => FormattableString.Invariant($"{total.Value:#,0.####} {total.Key}")))),
    ];

    internal static Understood Of(IReadOnlyDictionary<string, string> headers, List<List<Row<Report>>> studies, bool cumulative)
    {
        var reports = studies.SelectMany(rows => rows, (_, row) => row.Value).ToList();
        var periods = reports.Select(report => report.Period ?? "").Distinct().ToDictionary(text => text, Period.Parse);
        var latest = studies.Select(rows => LatestOf(rows).GroupBy(report => Source.Of(report.Site, report.Stratum)))
            .SelectMany(sources => sources);
        var summed = (cumulative
            ? latest.Select(series => series.OrderBy(report => periods[report.Period ?? ""]).Last())
            : latest.SelectMany(series => series)).ToList();
        (string Name, Func<Report, decimal?> Value)[] counts =
        [
            ("observed", report => report.Observed), ("expected", report => report.Expected),
            ("exposed", report => report.Exposed), ("doses", report => report.Doses),
            ("personDays", report => report.PersonDays), ("personYears", report => report.PersonYears),
            ("cases", report => report.Cases), ("controls", report => report.Controls),
        ];
        return new()
        {
            Columns = headers,
            Rows = reports.Count,
            FirstPeriod = $"{periods.Values.Min()}",
            LastPeriod = $"{periods.Values.Max()}",
            Periods = periods.Count,
            Sites = Names(report => report.Site),
            Strata = Names(report => report.Stratum),
            Totals = counts.Where(count => headers.ContainsKey(count.Name))
                .ToDictionary(count => count.Name, count => summed.Sum(count.Value) ?? 0),
        };

        List<string> Names(Func<Report, string?> name) =>
            [.. reports.Select(name).OfType<string>().Distinct().DistinctBy(Name.Fold).Take(NamesListed)];
    }

    private static IEnumerable<Report> LatestOf(List<Row<Report>> study) =>
        study.TrueForAll(row => row.Value.ExtractedAt == study[0].Value.ExtractedAt)
            ? study.Select(row => row.Value)
            : study.GroupBy(row => (row.Value.Period, Source.Of(row.Value.Site, row.Value.Stratum)), row => row.Value)
                .SelectMany(same => same.GroupBy(report => report.ExtractedAt).OrderBy(time => time.Key).Last());

    private static string Show(IReadOnlyList<string> names) =>
        names.Count == 0 ? "none" : string.Join(", ", names.Take(NamesShown)) + (names.Count > NamesShown ? ", …" : "");
}
