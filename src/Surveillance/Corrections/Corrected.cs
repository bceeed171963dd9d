namespace Sequential.Surveillance;

/// <summary>What a withdrawal or an amendment did or, in a dry run, would do.</summary>
/// <param name="DryRun">Whether nothing was stored.</param>
/// <param name="Summary">The change, in words.</param>
/// <param name="Withdrawn">How many reports are withdrawn.</param>
/// <param name="Reports">The first 100 of them.</param>
/// <param name="Before">The study before, with its looks.</param>
/// <param name="After">The study afterwards, with its looks.</param>
/// <param name="Retracts">Whether its signal is retracted.</param>
/// <param name="Raises">Whether it gets a new signal.</param>
/// <param name="Warnings">What the replay could not know.</param>
public sealed record Corrected(
    bool DryRun, string Summary, int Withdrawn, IReadOnlyList<WithdrawnReport> Reports, Study Before, Study After, bool Retracts,
    bool Raises, IReadOnlyList<Warning> Warnings)
{
    /// <summary>Given by the dry run of a withdrawal. Sent back, it holds the withdrawal to what the dry run showed.</summary>
    public string? Confirmation { get; init; }

    /// <summary>How many first looks are the same before and after.</summary>
    public int SharedLooks => (Before.Looks ?? []).Zip(After.Looks ?? []).TakeWhile(pair => pair.First == pair.Second).Count();
}

/// <summary>A report, with the version of the event that received it.</summary>
public sealed record WithdrawnReport(long Version, Report Report);
