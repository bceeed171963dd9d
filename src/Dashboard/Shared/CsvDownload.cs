using System.Text;

namespace Sequential.Dashboard;

/// <summary>The tool's tables, as CSV files that pages offer.</summary>
internal static class CsvDownload
{
    /// <summary>This file was released with these columns first, so they keep their places.</summary>
    private static readonly string[] FirstOfStudies =
    [
        "study", "title", "product", "outcome", "status", "period", "observed", "expected", "rr", "llr", "critical_value",
        "events_to_signal", "progress", "signal_period", "signal_holds", "review", "revised", "waiting_for", "version",
        "corrections", "family", "negative_control", "signal_direction", "adjusted_p_value", "adjusted_rr", "adjusted_rr_lower",
        "adjusted_rr_upper", "doses", "excess", "excess_lower", "excess_upper", "excess_per_million_doses",
        "excess_per_million_doses_lower", "excess_per_million_doses_upper", "nominal_p_value", "nominal_mid_p_lower",
        "nominal_mid_p_upper",
    ];

    public static IResult Studies(IEnumerable<Study> studies)
    {
        var all = StudyColumns.Studies.OfCsv.ToList();
        var first = FirstOfStudies.Select(name => all.Single(column => column.CsvName == name));
        return Of("studies.csv", studies, [.. first.Union(all)]);
    }

    public static IResult Looks(Study study) =>
        Of("looks.csv", (study.Looks ?? []).Select(look => (study, look)), [.. StudyColumns.Looks(named: true).OfCsv]);

    // Without the byte-order mark, Excel reads UTF-8 as a local code page.
    private static IResult Of<T>(string name, IEnumerable<T> rows, Column<T>[] columns)
    {
        var lines = rows.Select(row => Csv.Line(columns.Select(column => column.Value(row))))
            .Prepend(Csv.Line(columns.Select(column => column.CsvName)));
        return Results.File(Encoding.UTF8.GetBytes($"\uFEFF{string.Join("\r\n", lines)}\r\n"), "text/csv; charset=utf-8", name);
    }
}
