namespace Sequential.Ingest;

/// <summary>What a correction of many studies did or, in a dry run, would do.</summary>
/// <param name="DryRun">Whether nothing was stored.</param>
/// <param name="Studies">Each study that it changes, in name order.</param>
/// <param name="Unchanged">The studies in which it was done already.</param>
public sealed record CorrectedStudies(bool DryRun, IReadOnlyList<CorrectedStudy> Studies, int Unchanged)
{
    /// <summary>Given by the dry run of a withdrawal. Sent back, it holds the withdrawal to what the dry run showed.</summary>
    public string? Confirmation { get; init; }

    /// <summary>The reports that are withdrawn.</summary>
    public int Withdrawn => Studies.Sum(study => study.Withdrawn);

    /// <summary>The signals that are retracted.</summary>
    public int Retracted => Studies.Count(study => study.Retracts);

    /// <summary>The new signals.</summary>
    public int Signals => Studies.Count(study => study.Raises);

    public string InWords() => $"{Wording.Count(Studies.Count, "study", "studies")} {(DryRun ? "would be " : "")}corrected"
        + (Unchanged > 0 ? $", and {Wording.Count(Unchanged, "was", "were")} already" : "")
        + $": {Wording.Count(Withdrawn, "report")} withdrawn, {Wording.Count(Retracted, "signal")} retracted, "
        + $"{Wording.Count(Signals, "new signal")}.";
}

/// <summary>One study's part of such a correction.</summary>
public sealed record CorrectedStudy(
    string Study, int Withdrawn, Standing Before, Standing After, bool Retracts, bool Raises, IReadOnlyList<Warning> Warnings)
{
    /// <summary>The change, in words.</summary>
    public string? Summary { get; init; }

    internal static CorrectedStudy Of(Corrected one) => new(
        one.After.Name, one.Withdrawn, Standing.Of(one.Before), Standing.Of(one.After), one.Retracts, one.Raises, one.Warnings)
    {
        Summary = one.Summary,
    };
}

/// <summary>Where a study stands, in brief.</summary>
public sealed record Standing(StudyStatus Status, int Looks, long Observed, decimal Expected, SignalLook? Signal)
{
    public string InWords() => $"{Status.Word()}{(Signal is null ? "" : $" in {Signal.Period}")}, "
        + FormattableString.Invariant($"{Observed:N0} against {Expected:#,0.##}, {Wording.Count(Looks, "look")}");

    internal static Standing Of(Study study) =>
        new(study.Status, study.LastLook?.Number ?? 0, study.Observed, study.Expected, study.Signal);
}
