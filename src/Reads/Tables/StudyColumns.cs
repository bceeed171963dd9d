using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Reads;

/// <summary>The tables of studies, of their looks and of their subgroups, for the tool and the dashboard alike.</summary>
/// <remarks>Programs read CSV by position too, so a new column with a CSV name goes last in its table.</remarks>
public static class StudyColumns
{
    public static Columns<Study> Studies => new()
    {
        { "Study", "study", study => study.Name },
        { null, "title", study => study.Title },
        { null, "product", study => study.Product },
        { null, "outcome", study => study.Outcome },
        { "Status", "status", study => study.Status.Word() },
        { "Period", "period", study => study.LastLook?.Period },
        { Counts, study => (study.Observed, ControlsOf(study), study.Expected) },
        { null, "observed", study => study.Observed },
        { null, "expected", study => study.Expected },
        { "RR", "rr", study => Rr(study.Rr, study.LastLook?.RrLower), "F2" },
        { "95% at all looks", null, study => Interval(study.Anytime?.RrLower, study.Anytime?.RrUpper), "" },
        { "LLR", "llr", study => study.Llr, "F3" },
        { "Critical", null, study => study.CriticalValueInForce() is { } value ? Wording.CriticalValue(value, 3) : null, "" },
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
        { null, "signal_direction", study => study.Signal?.Direction.Word() },
        { Adjusted, study => study.Adjusted },
        { null, "doses", study => study.Doses },
        { Excess, study => study.Excess },
        { Nominal, study => study.Nominal },
        { null, "events_to_signal", study => study.LastLook?.EventsToSignal },
        { null, "review", study => study.Review?.Status.Word() },
        { null, "near_threshold", study => study.Needs() == Attention.Near },
        { null, "through", study => study.LastLook?.Through?.InWords() },
        { null, "waiting_cycle", study => study.WaitingCycle?.End.InWords() },
        { null, "waiting_since", study => study.WaitingCycle?.Since },
        { null, "confirmed", study => study.ChartReview?.Events.Confirmed },
        { null, "rejected", study => study.ChartReview?.Events.Rejected },
        { null, "rr_if_pending_rejected", study => study.ChartReview?.RrIfRejected },
        { null, "rr_at_share_confirmed", study => study.ChartReview?.RrAtShareFound },
        { null, "rr_if_pending_confirmed", study => study.ChartReview?.RrIfConfirmed },
        { Anytime, study => study.Anytime },
        { null, "excluded_excess", study => study.Excluded?.Events },
        { null, "excluded_per_million_doses", study => study.Excluded?.PerMillionDoses },
        { null, "followed_doses", study => study.FollowedDoses },
        { null, "controls", study => ControlsOf(study) },
        { null, "ratio", study => RatioPooling.RatioOf(study.Observed, ControlsOf(study), study.Expected) },
    };

    /// <summary>For people only. The RR of cases and controls is not observed over expected, so those show their ratio.</summary>
    public static Columns<(long Observed, long? Controls, decimal Expected)> Counts => new()
    {
        { "Observed", null, counts => counts.Controls is null ? counts.Observed : null },
        { "Expected", null, counts => counts.Controls is null ? counts.Expected : null, "F2" },
        { "Cases", null, counts => counts.Controls is null ? null : counts.Observed },
        { "Controls", null, counts => counts.Controls },
        { "Ratio", null, counts => FigureWording.Ratio(counts.Observed, counts.Controls, counts.Expected), "" },
    };

    public static Columns<AnytimeInterval?> Anytime => new()
    {
        { null, "anytime_rr_lower", anytime => anytime?.RrLower },
        { null, "anytime_rr_upper", anytime => Rr(anytime?.RrUpper, anytime?.RrLower) },
    };

    public static Columns<AdjustedEstimate?> Adjusted => new()
    {
        { null, "adjusted_p_value", adjusted => adjusted?.PValue },
        { null, "adjusted_rr", adjusted => adjusted?.Rr },
        { null, "adjusted_rr_lower", adjusted => adjusted?.RrLower },
        { null, "adjusted_rr_upper", adjusted => adjusted?.RrUpper },
    };

    private static Columns<Excess?> Excess => new()
    {
        { null, "excess", excess => excess?.Events },
        { null, "excess_lower", excess => excess?.Lower },
        { null, "excess_upper", excess => excess?.Upper },
        { null, "excess_per_million_doses", excess => excess?.PerMillionDoses?.Events },
        { null, "excess_per_million_doses_lower", excess => excess?.PerMillionDoses?.Lower },
        { null, "excess_per_million_doses_upper", excess => excess?.PerMillionDoses?.Upper },
    };

    private static Columns<NominalEstimate?> Nominal => new()
    {
        { null, "nominal_p_value", nominal => nominal?.PValue },
        { null, "nominal_mid_p_lower", nominal => nominal?.MidPLower },
        { null, "nominal_mid_p_upper", nominal => nominal?.MidPUpper },
    };

    /// <summary>The adjusted figures stand at the look that ended the test, and the study's present ones at its last.</summary>
    public static Columns<(Study Study, Look Look)> Looks(bool named) => new()
    {
        { named ? "Study" : null, "study", row => row.Study.Name },
        { "Look", "look", row => row.Look.Number },
        { "Period", "period", row => row.Look.Period },
        { "Data through", null, row => row.Look.Through?.InWords() },
        { Counts, row => (row.Look.Observed, row.Look.Controls, row.Look.Expected) },
        { null, "observed", row => row.Look.Observed },
        { null, "controls", row => row.Look.Controls },
        { null, "expected", row => row.Look.Expected },
        { "RR", "rr", row => Rr(row.Look.Rr, row.Look.RrLower), "F2" },
        { "95% interval", null, row => Interval(row.Look.RrLower, row.Look.RrUpper), "" },
        { null, "rr_lower", row => row.Look.RrLower },
        { null, "rr_upper", row => row.Look.RrUpper },
        { "LLR", "llr", row => row.Look.Llr, "F3" },
        { "To signal", "events_to_signal", row => row.Look.EventsToSignal },
        { "Or at most", null, row => row.Look.LowerEventsToSignal },
        { "Alpha spent", "alpha_spent", row => row.Look.AlphaSpent, "F7" },
        { "Decision", "decision", row => row.Look.Decision.Word() },
        { null, "lower_events_to_signal", row => row.Look.LowerEventsToSignal },
        { Adjusted, row => row.Look.Decision is Decision.Signal or Decision.LimitReached ? row.Study.Adjusted : null },
        { Excess, row => IsLast(row) ? row.Study.Excess : Readings.ExcessOf(row.Look) },
        { Nominal, row => IsLast(row) ? row.Study.Nominal : null },
        { null, "through", row => row.Look.Through?.InWords() },
        { null, "cycle", row => row.Look.Cycle?.InWords() },
        { Anytime, row => Readings.AnytimeOf(row.Study, row.Look) },
    };

    /// <param name="by">What the rows are, such as <c>stratum</c>.</param>
    /// <param name="named">Whether people see each row's study.</param>
    public static Columns<(Study Study, PartFigures Part)> Parts(string by, bool named) => new()
    {
        { named ? "Study" : null, "study", row => row.Study.Name },
        { char.ToUpperInvariant(by[0]) + by[1..], by, row => row.Part.Name },
        { Counts, row => (row.Part.Observed, row.Part.Controls, row.Part.Expected) },
        { null, "observed", row => row.Part.Observed },
        { null, "controls", row => row.Part.Controls },
        { null, "expected", row => row.Part.Expected },
        { "RR", "rr", row => Rr(row.Part.Rr, row.Part.RrLower), "F2" },
        { "95% interval", null, row => Interval(row.Part.RrLower, row.Part.RrUpper), "" },
        { null, "rr_lower", row => row.Part.RrLower },
        { null, "rr_upper", row => row.Part.RrUpper },
        { "Excess", null, row => row.Part.Excess?.InWords(), "" },
        { "Per million doses", null, row => row.Part.Excess?.PerMillionDoses?.InWords(), "" },
        { Excess, row => row.Part.Excess },
        { Anytime, row => row.Part.Anytime },
    };

    public static string? Interval(double? lower, double? upper) =>
        lower is null ? null : Invariant($"{lower:F2} to {(object?)upper ?? "inf":F2}");

    /// <summary>An estimate that is null is infinite if its interval has a lower end. R and pandas both read this word.</summary>
    private static object? Rr(double? rr, double? lower) => rr is null && lower is not null ? "Inf" : rr;

    private static long? ControlsOf(Study study) => study.Design.Ratio is null ? null : study.LastLook?.Controls ?? 0;

    private static bool IsLast((Study Study, Look Look) row) => row.Look.Number == row.Study.LastLook?.Number;

    private static IEnumerable<string> MissingSites(Study study) =>
        study.WaitingFor.SelectMany(held => held.Sites).Union(study.WaitingCycle?.Sites ?? []);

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
            study.SignalHolds == false ? $"{study.LaterData()} would not signal" : null,
            study is { Revised: true, SignalHolds: not false } ? "revised" : null,
            missing.Count == 0 ? null : $"waiting for {string.Join(", ", missing.Take(4))}{others}",
        ];
        return string.Join("; ", notes.OfType<string>()) is { Length: > 0 } note ? note : null;
    }
}
