using System.Text;

namespace Sequential.Dashboard;

/// <summary>The tables that pages offer as CSV, at full precision and under the tool's column names.</summary>
internal static class CsvDownload
{
    public static IResult Studies(IEnumerable<Study> studies) => Of(
        "studies.csv",
        studies.Select(Readings.WithExcess),
        [
            ("study", study => study.Name),
            ("title", study => study.Title),
            ("product", study => study.Product),
            ("outcome", study => study.Outcome),
            ("status", study => study.Status.Word()),
            ("period", study => study.LastLook?.Period),
            ("observed", study => study.Observed),
            ("expected", study => study.Expected),
            ("rr", study => study.Rr),
            ("llr", study => study.Llr),
            ("critical_value", study => study.CriticalValue),
            ("events_to_signal", study => study.LastLook?.EventsToSignal),
            ("progress", study => study.Progress),
            ("signal_period", study => study.Signal?.Period),
            ("signal_holds", study => study.SignalHolds),
            ("review", study => study.Review?.Status.Word()),
            ("revised", study => study.Revised),
            ("waiting_for", study => string.Join("; ", study.WaitingFor.SelectMany(held => held.Sites).Distinct())),
            ("version", study => study.Version),
            ("corrections", study => study.Corrections.Count),
            ("family", study => study.Family),
            ("negative_control", study => study.NegativeControl),
            .. FigureColumns.OfStudy,
        ]);

    public static IResult Looks(Study study) => Of(
        "looks.csv",
        study.Looks ?? [],
        [
            ("study", _ => study.Name),
            ("look", look => look.Number),
            ("period", look => look.Period),
            ("observed", look => look.Observed),
            ("controls", look => look.Controls),
            ("expected", look => look.Expected),
            ("rr", look => look.Rr),
            ("rr_lower", look => look.RrLower),
            ("rr_upper", look => look.RrUpper),
            ("llr", look => look.Llr),
            ("events_to_signal", look => look.EventsToSignal),
            ("alpha_spent", look => look.AlphaSpent),
            ("decision", look => look.Decision.Word()),
            .. FigureColumns.OfLook.From((Look look) => (study, look)),
        ]);

    // Without the byte-order mark, Excel reads UTF-8 as a local code page.
    private static IResult Of<T>(string name, IEnumerable<T> rows, (string Name, Func<T, object?> Value)[] columns)
    {
        var lines = rows.Select(row => Csv.Line(columns.Select(column => column.Value(row))))
            .Prepend(string.Join(',', columns.Select(column => column.Name)));
        return Results.File(Encoding.UTF8.GetBytes($"\uFEFF{string.Join("\r\n", lines)}\r\n"), "text/csv; charset=utf-8", name);
    }
}
