namespace Sequential.Files;

/// <summary>What an import of reports did or, in a dry run, would do.</summary>
/// <param name="DryRun">Whether nothing was stored.</param>
/// <param name="Studies">Each study in the file, in the file's order.</param>
/// <param name="Skipped">Why each row that was left out was left out.</param>
public sealed record ImportedReports(bool DryRun, IReadOnlyList<StudyReceipt> Studies, IReadOnlyList<Problem> Skipped)
{
    public int Added => Studies.Sum(study => study.Added);

    public int Revised => Studies.Sum(study => study.Revised);

    public int Unchanged => Studies.Sum(study => study.Unchanged);

    public int Stale => Studies.Sum(study => study.Stale);

    /// <summary>The number of new signals.</summary>
    public int Signals => Studies.Count(study => study.Signal is not null);
}

/// <summary>One study's part of an import: its <see cref="Receipt"/>, its new looks, and its signal if that is new.</summary>
public sealed record StudyReceipt(
    string Study, int Added, int Revised, int Unchanged, int Stale, int Looks,
    SignalLook? Signal, StudyStatus Status, long Version)
{
    internal static StudyReceipt Of(string study, Submitted submitted)
    {
        var (receipt, looks, signal) = submitted;
        return new(
            study, receipt.Added, receipt.Revised, receipt.Unchanged, receipt.Stale, looks,
            signal is null ? null : new(signal.Number, signal.Period), receipt.Status, receipt.Version);
    }
}

/// <summary>What an import of studies did or, in a dry run, would do.</summary>
public sealed record ImportedStudies(
    bool DryRun, int Added, int Edited, int Unchanged, IReadOnlyList<Study> Studies, IReadOnlyList<Problem> Skipped);

public readonly record struct ImportProgress(string Stage, int Done, int Total);
