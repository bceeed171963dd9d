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
        ("Totals", string.Join(", ", Totals.Select(total => TotalInWords(total.Key, total.Value)))),
    ];

    /// <param name="file">The reports.</param>
    /// <param name="studies">The indexes of each study's rows that are used. One study's are unpacked at a time.</param>
    /// <param name="cumulative">Whether they are running totals.</param>
    internal static Understood Of(ParsedFile<Report> file, List<List<int>> studies, bool cumulative)
    {
        var counts = ReportColumns.Amounts.Where(column => file.Headers.ContainsKey(column.Name)).ToList();
        var totals = counts.ToDictionary(count => count.Name, _ => 0m);
        HashSet<string> periods = [];
        List<string> sites = [];
        List<string> strata = [];
        foreach (var study in studies.Where(rows => rows.Count > 0))
        {
            var reports = study.ConvertAll(index => file.Rows[index].Value);
            periods.UnionWith(reports.Select(report => report.Period ?? ""));
            sites = WithNames(sites, reports.Select(report => report.Site));
            strata = WithNames(strata, reports.Select(report => report.Stratum));

            var summed = cumulative ? LastTotalsOf(LatestOf(reports)) : LatestOf(reports);
            foreach (var count in counts)
            {
                totals[count.Name] += summed.Sum(count.AmountIn) ?? 0;
            }
        }

        return new()
        {
            Columns = file.Headers,
            Rows = studies.Sum(rows => rows.Count),
            FirstPeriod = $"{periods.Min(Period.Parse)}",
            LastPeriod = $"{periods.Max(Period.Parse)}",
            Periods = periods.Count,
            Sites = sites,
            Strata = strata,
            Totals = totals,
        };
    }

    private static List<string> WithNames(List<string> known, IEnumerable<string?> names)
    {
        var unknown = names.OfType<string>().Distinct().Where(name => !known.Contains(name));
        return known.Count == NamesListed || !unknown.Any()
            ? known
            : [.. known.Concat(unknown).DistinctBy(Name.Fold).Take(NamesListed)];
    }

    /// <summary>Each report as its last extraction gives it.</summary>
    private static List<Report> LatestOf(List<Report> study)
    {
        if (study.TrueForAll(report => report.ExtractedAt == study[0].ExtractedAt))
        {
            return study;
        }

        return
        [
            .. study.GroupBy(report => (report.Period, Source.Of(report.Site, report.Stratum)))
                .SelectMany(same => same.GroupBy(report => report.ExtractedAt).OrderBy(time => time.Key).Last()),
        ];
    }

    private static List<Report> LastTotalsOf(List<Report> study) =>
    [
        .. study.GroupBy(report => Source.Of(report.Site, report.Stratum))
            .Select(series => series.OrderBy(report => Period.Parse(report.Period ?? "")).Last()),
    ];

    private static string Show(IReadOnlyList<string> names) => names.Count switch
    {
        0 => "none",
        <= NamesShown => string.Join(", ", names),
        _ => $"{string.Join(", ", names.Take(NamesShown))}, …",
    };

    private static string TotalInWords(string name, decimal total) =>
        FormattableString.Invariant($"{total:#,0.####} {ReportColumns.All.First(column => column.Name == name).Column}");
}
