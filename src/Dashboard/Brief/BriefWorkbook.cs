using System.Globalization;
using ClosedXML.Excel;

namespace Sequential.Dashboard;

/// <summary>The brief's table as a workbook, with one row a study. Numbers are numbers, and text is never a formula.</summary>
internal static class BriefWorkbook
{
    private const int WidestColumn = 60;

    private static readonly Column[] Columns =
    [
        new("study", (_, one) => one.Study.Name),
        new("product", (_, one) => one.Place.Product.Label),
        new("dose", (_, one) => (object?)one.Place.Dose ?? one.Place.DoseName),
        new("outcome", (_, one) => one.Place.Outcome.Label),
        new("comparator", (_, one) => one.Place.Comparator.Name),
        new("negative_control", (_, one) => one.Study.NegativeControl),
        new("status", (_, one) => one.Study.Status.Word()),
        new("new_signal", (brief, one) => brief.IsNew(one)),
        new("observed", (_, one) => one.Controls is null ? Count(one, one.Study.Observed) : null, "#,##0"),
        new("expected", (_, one) => one.Controls is null ? one.Study.Expected : null, "#,##0.00"),
        new("cases", (_, one) => one.Controls is null ? null : Count(one, one.Study.Observed), "#,##0"),
        new("controls", (_, one) => one.Controls is { } controls ? Count(one, controls) : null, "#,##0"),
        new("ratio", (_, one) => one.Ratio, "0.00"),
        Figure("rr", study => study is { Rr: null, LastLook.RrLower: not null } ? "Inf" : study.Rr),
        Figure("rr_lower", study => study.Anytime?.RrLower),
        Figure("rr_upper", study => study.Anytime is { RrUpper: null } ? "Inf" : study.Anytime?.RrUpper),
        Figure("excess", study => study.Excess?.Events),
        Figure("excess_per_million_doses", study => study.Excess?.PerMillionDoses?.Events),
        Figure("p_value", study => study.PValue, "General"),
        Figure("calibrated_p_value", study => study.CalibratedPValue, "General"),
        Figure("q_value", study => study.QValue, "General"),
        new("doses", (brief, one) => brief.Mask.Hides((long?)one.Study.Doses) ? null : one.Study.Doses, "#,##0"),
        new("events_of_new_periods", (brief, one) => Added(brief, one)?.OfNewPeriods),
        new("late_records", (brief, one) => Added(brief, one)?.Late),
        new("limit", (_, one) => one.Study.Design.Limit, "#,##0.00"),
        new("looks", (_, one) => one.Study.LastLook?.Number ?? 0),
        new("data_through", (_, one) => one.Study.LastLook?.Through, "yyyy-mm-dd"),
        new("signal_cycle", (_, one) => one.Study.AtSignal?.Cycle, "yyyy-mm-dd"),
        new("signal_period", (_, one) => one.Study.Signal?.Period),
        new("signal_direction", (_, one) => one.Study.Signal?.Direction.Word()),
        new("review", (_, one) => one.Study.Review?.Status.Word()),
        new("reviewer", (brief, one) => brief.Figures.Reviewers.FirstOrDefault(by => by.Study == one.Study.Name)?.By),
        new("review_note", (_, one) => one.Study.Review?.Note),
        Figure("excluded", study => study.ExcludedInWords()),
    ];

    public static byte[] Write(Brief brief)
    {
        using var workbook = new XLWorkbook();
        WriteStudies(workbook.AddWorksheet("Studies"), brief);
        WriteSeason(workbook.AddWorksheet("Season"), brief);
        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        return bytes.ToArray();
    }

    private static void WriteStudies(IXLWorksheet sheet, Brief brief)
    {
        foreach (var (index, column) in Columns.Index())
        {
            var values = brief.Studies.Select(study => column.Value(brief, study)).Prepend(column.Heading).ToList();
            var cells = sheet.Column(index + 1);
            cells.Style.NumberFormat.Format = column.Format;

            // Fitting a column to its contents would need fonts, which a server may not have.
            cells.Width = Math.Min(WidestColumn, 3 + Math.Max(9, values.OfType<string>().Max(text => text.Length)));
            foreach (var (row, value) in values.Index())
            {
                cells.Cell(row + 1).Value = CellOf(value);
            }
        }

        sheet.Row(1).Style.Font.Bold = true;
        sheet.SheetView.Freeze(1, 1);
        sheet.Range(1, 1, brief.Studies.Count + 1, Columns.Length).SetAutoFilter();
    }

    private static void WriteSeason(IXLWorksheet sheet, Brief brief)
    {
        (string Label, string? Fact)[] facts =
        [
            ("Protocol", brief.Protocol.Name),
            ("Hash", brief.Protocol.Hash),
            ("Verdict", BriefWording.Verdict(brief)),
            ("Data", brief.Standing.CycleInWords()),
            ("Sites", brief.Standing.SitesInWords()),
            ("Doses", BriefWording.Doses(brief)),
            .. BriefWording.Changes(brief),
            ("Interval", "rr_lower and rr_upper are the 95% interval that holds at every look."),
            ("Masking", brief.Mask.Below is { } least
                ? $"Counts below {least} are hidden, with all that follows from them."
                : "None."),
            ("Caveat", Signal.Caveat),
        ];
        foreach (var (row, (label, fact)) in facts.Index())
        {
            sheet.Cell(row + 1, 1).Value = label;
            sheet.Cell(row + 1, 2).Value = CellOf(fact);
        }

        sheet.Column(1).Style.Font.Bold = true;
        sheet.Column(1).Width = 14;
        sheet.Column(2).Width = 2 * WidestColumn;
    }

    private static XLCellValue CellOf(object? value) => value switch
    {
        // The library takes a first apostrophe for Excel's mark of text, and drops it.
        string text => text.StartsWith('\'') ? $"'{text}" : text,
        DateOnly day => day.ToDateTime(TimeOnly.MinValue),
        _ => XLCellValue.FromObject(value, CultureInfo.InvariantCulture),
    };

    private static object Count(BriefStudy study, long count) =>
        study.GivesAway || study.Mask.Hides(count) ? study.Show(count) : count;

    /// <summary>A column from which a study's counts follow.</summary>
    private static Column Figure(string heading, Func<Study, object?> value, string format = "#,##0.00") =>
        new(heading, (_, one) => one.IsMasked ? null : value(one.Study), format);

    /// <summary>A week's events are few, and would give those before them away, so a mask hides them all.</summary>
    private static (long OfNewPeriods, long Late)? Added(Brief brief, BriefStudy study) =>
        brief.Mask.IsOn ? null : study.EventsAddedIn(brief.Standing.Cycle);

    private sealed record Column(string Heading, Func<Brief, BriefStudy, object?> Value, string Format = "General");
}
