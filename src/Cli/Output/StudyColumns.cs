namespace Sequential.Cli;

/// <summary>The tables of studies, of their looks, and of their strata or sites.</summary>
internal static class StudyColumns
{
    public static Table<Study> Studies => new Table<Study>
    {
        { "Study", "study", study => study.Name },
        { null, "title", study => study.Title },
        { null, "product", study => study.Product },
        { null, "outcome", study => study.Outcome },
        { "Status", "status", study => study.Status.Word() },
        { "Period", "period", study => study.LastLook?.Period },
        { "Observed", "observed", study => study.Observed },
        { "Expected", "expected", study => study.Expected, "F2" },
        { "RR", "rr", study => study.Rr, "F2" },
        { "LLR", "llr", study => study.Llr, "F3" },
        { "Critical", null, study => study.CriticalValue is { } value ? Wording.CriticalValue(value, 3) : null, "" },
        { null, "critical_value", study => study.CriticalValue },
        { "Of limit", null, study => Wording.Percent(study.Progress), "" },
        { null, "progress", study => study.Progress },
        { "Signal in", "signal_period", study => study.Signal?.Period },
        { null, "signal_holds", study => study.SignalHolds },
        { null, "revised", study => study.Revised },
        { null, "waiting_for", study => string.Join("; ", MissingSites(study)) },
        { "p", null, study => NetworkWording.Chance(study.PValue), "" },
        { "q", null, study => NetworkWording.Chance(study.QValue), "" },
        { "Note", null, Note },
        { null, "version", study => study.Version },
        { null, "corrections", study => study.Corrections.Count },
        { null, "needs_attention", study => string.Join("; ", study.NeedsAttention?.Select(need => need.Kind) ?? []) },
        { null, "family", study => study.Family },
        { null, "negative_control", study => study.NegativeControl },
        { null, "p_value", study => study.PValue },
        { null, "dispersion_warning", study => study.DispersionCheck?.Warning },
    }.WithCsv(FigureColumns.OfStudy, study => study);

    public static Table<(Study Study, Look Look)> Looks(bool named) => new Table<(Study Study, Look Look)>
    {
        { named ? "Study" : null, "study", row => row.Study.Name },
        { "Look", "look", row => row.Look.Number },
        { "Period", "period", row => row.Look.Period },
        { "Observed", "observed", row => row.Look.Observed },
        { "Controls", "controls", row => row.Look.Controls },
        { "Expected", "expected", row => row.Look.Expected, "F2" },
        { "RR", "rr", row => row.Look.Rr, "F2" },
        { "95% interval", null, row => Interval(row.Look.RrLower, row.Look.RrUpper), "" },
        { null, "rr_lower", row => row.Look.RrLower },
        { null, "rr_upper", row => row.Look.RrUpper },
        { "LLR", "llr", row => row.Look.Llr, "F3" },
        { "To signal", "events_to_signal", row => row.Look.EventsToSignal },
        { "Or at most", null, row => row.Look.LowerEventsToSignal },
        { "Alpha spent", "alpha_spent", row => row.Look.AlphaSpent, "F7" },
        { "Decision", "decision", row => row.Look.Decision.Word() },
    }.WithCsv(FigureColumns.OfLook, row => row);

    public static Table<(Study Study, PartFigures Part)> Parts(Rows by, bool named) => new Table<(Study Study, PartFigures Part)>
    {
        { named ? "Study" : null, "study", row => row.Study.Name },
        { $"{by}", by.Word(), row => row.Part.Name },
        { "Observed", "observed", row => row.Part.Observed },
        { "Controls", "controls", row => row.Part.Controls },
        { "Expected", "expected", row => row.Part.Expected, "F2" },
        { "RR", "rr", row => row.Part.Rr, "F2" },
        { "95% interval", null, row => Interval(row.Part.RrLower, row.Part.RrUpper), "" },
        { null, "rr_lower", row => row.Part.RrLower },
        { null, "rr_upper", row => row.Part.RrUpper },
        { "Excess", null, row => row.Part.Excess?.InWords(), "" },
        { "Per million doses", null, row => row.Part.Excess?.PerMillionDoses?.InWords(), "" },
    }.WithCsv(FigureColumns.OfExcess, row => row.Part.Excess);

    public static string? Interval(double? lower, double? upper) =>
        lower is null ? null : $"{lower:F2} to {upper?.ToString("F2", null) ?? "inf"}";

    private static IEnumerable<string> MissingSites(Study study) => study.WaitingFor.SelectMany(held => held.Sites).Distinct();

    private static string? Note(Study study)
    {
        var missing = MissingSites(study).ToList();
        var others = missing.Count > 4 ? $" and {missing.Count - 4} more" : "";
        string?[] notes =
        [
            study.NeedsAttention is null ? null : "needs attention",
            study.Corrections.Count == 0 ? null : Wording.Count(study.Corrections.Count, "correction"),
            study.Signal?.Direction == Direction.Lower ? "fewer events than expected" : null,
            study.AlphaRanOutAt is null ? null : "alpha used up",
            study.NegativeControl ? "negative control" : null,
            study.DispersionCheck is { Warning: true } check ? $"dispersion warning ({check.DesignWith:F1})" : null,
            study.Review?.Status.Word(),
            study.SignalHolds == false ? $"{study.LaterData()} would not signal" : study.Revised ? "revised" : null,
            missing.Count == 0 ? null : $"waiting for {string.Join(", ", missing.Take(4))}{others}",
        ];
        return string.Join("; ", notes.OfType<string>()) is { Length: > 0 } note ? note : null;
    }
}
