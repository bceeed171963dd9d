namespace Sequential.Cli;

/// <summary>Prints studies and looks, the same for an offline analysis and for a server.</summary>
internal static class StudyOutput
{
    private const int HeldShown = 10;

    private static readonly Table<Study> Studies = new()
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
    };

    private static readonly Table<(string Study, Look Look)> Looks = new()
    {
        { null, "study", row => row.Study },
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
        { "Alpha spent", "alpha_spent", row => row.Look.AlphaSpent, "F7" },
        { "Decision", "decision", row => row.Look.Decision.Word() },
    };

    public static void PrintList(IReadOnlyList<Study> studies, Format format)
    {
        Studies.Print(studies, format);
        if (format == Format.Text)
        {
            var statuses = studies.CountBy(study => study.Status).OrderBy(status => status.Key)
                .Select(status => $"{status.Value} {status.Key.Word()}");
            Console.WriteLine($"\n{Wording.Count(studies.Count, "study", "studies")}: {string.Join(", ", statuses)}.");
            PrintCaveat(studies.Any(study => study.Signal is not null));
            if (studies.Where(study => study.NeedsAttention is not null).ToList() is [_, ..] contradicted)
            {
                Console.WriteLine("\nNeeds attention:");
                contradicted.ForEach(study => Console.WriteLine(Text.Printable($"  {study.Name}: {Attention(study)}")));
            }
        }
    }

    /// <summary>Each study in full, or in CSV every look of them all.</summary>
    public static void PrintLooks(IReadOnlyList<Study> studies, Format format)
    {
        if (format == Format.Csv)
        {
            Looks.Print([.. studies.SelectMany(Rows)], format);
            return;
        }

        foreach (var (index, study) in studies.Index())
        {
            Console.WriteLine(
                (index > 0 ? "\n" : "") + string.Join('\n', Heading(study).OfType<string>().Select(Text.Printable)));
            PrintLookRows(study);
        }

        PrintCaveat(studies.Any(study => study.Signal is not null), "\n");
    }

    public static void PrintLookRows(Study study)
    {
        if (study.Looks is [_, ..])
        {
            Console.WriteLine();
            Looks.Print([.. Rows(study)], Format.Text);
        }
    }

    public static void PrintCaveat(bool anySignal, string before = "")
    {
        if (anySignal)
        {
            Console.WriteLine(before + Signal.Caveat);
        }
    }

    public static string? Interval(double? lower, double? upper) =>
        lower is null ? null : $"{lower:F2} to {upper?.ToString("F2", null) ?? "inf"}";

    private static IEnumerable<(string, Look)> Rows(Study study) => (study.Looks ?? []).Select(look => (study.Name, look));

    private static IEnumerable<string?> Heading(Study study) =>
    [
        study.Title is null ? study.Name : $"{study.Name}: {study.Title}",
        $"{study.Design.InWords()}.",
        study.CriticalValue is { } value
            ? $"Critical value {Wording.CriticalValue(value)}, attained alpha {study.AttainedAlpha:G6}."
            : null,
        study.Standing(),
        study.Labels(),
        study is { PValue: not null, LastLook: not null } ? Evidence(study) : null,
        study.DispersionCheck is null ? null : study.Dispersion(),
        study.NeedsAttention is null ? null : $"Needs attention: {Attention(study)}",
        .. study.Corrections.Select(correction => correction.InWords()),
        study.Revised ? "Counts changed after a look had used them, so the alpha spent is no longer exact." : null,
        study.Review is { } review ? $"Review: {review.Status.Word()}. {review.Note?.ReplaceLineEndings(" ")}" : null,
        study.ClosedReason is { } reason ? $"Reason for closing: {reason.ReplaceLineEndings(" ")}" : null,
        .. study.WaitingFor.Take(HeldShown)
            .Select(held => $"Period {held.Period} is waiting for {string.Join(", ", held.Sites)}."),
        study.WaitingFor.Count > HeldShown ? $"{study.WaitingFor.Count - HeldShown} later periods are waiting too." : null,
    ];

    private static string Evidence(Study study) => $"Sequential p-value {NetworkWording.Chance(study.PValue)}"
        + (study.CalibratedPValue is { } calibrated ? $", calibrated {NetworkWording.Chance(calibrated)}" : "")
        + (study.QValue is { } q ? $"; q-value {NetworkWording.Chance(q)}." : ".")
        + (NetworkWording.Sites(study.FlaggedSites) is { } sites ? $" {sites}" : "");

    private static string Attention(Study study) => string.Join(
        ' ', study.NeedsAttention?.Select(need => need.Message)
            .Concat(study.NeedsAttention.Select(need => need.Remedy).Distinct()) ?? []);

    private static IEnumerable<string> MissingSites(Study study) => study.WaitingFor.SelectMany(held => held.Sites).Distinct();

    private static string? Note(Study study)
    {
        var missing = MissingSites(study).ToList();
        var others = missing.Count > 4 ? $" and {missing.Count - 4} more" : "";
        string?[] notes =
        [
            study.NeedsAttention is null ? null : "needs attention",
            study.Corrections.Count == 0 ? null : Wording.Count(study.Corrections.Count, "correction"),
            study.NegativeControl ? "negative control" : null,
            study.DispersionCheck is { Warning: true } check ? $"dispersion warning ({check.DesignWith:F1})" : null,
            study.Review?.Status.Word(),
            study.SignalHolds == false ? "revised data would not signal" : study.Revised ? "revised" : null,
            missing.Count == 0 ? null : $"waiting for {string.Join(", ", missing.Take(4))}{others}",
        ];
        return string.Join("; ", notes.OfType<string>()) is { Length: > 0 } note ? note : null;
    }
}
