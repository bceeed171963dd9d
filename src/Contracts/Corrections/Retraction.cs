namespace Sequential.Contracts;

/// <summary>Says that a signal no longer stands, because the data behind it were withdrawn or corrected.</summary>
/// <param name="At">When the server recorded the correction.</param>
/// <param name="By">Who made it.</param>
/// <param name="Reason">Their reason.</param>
/// <param name="Version">The version of the study at the correction.</param>
/// <param name="HeadHash">The head of the study's hash chain at that version.</param>
/// <param name="ReplacedBy">The id of the signal that the corrected data give in another period, if they give one.</param>
public sealed record Retracted(DateTimeOffset At, string By, string Reason, long Version, string HeadHash, Guid? ReplacedBy);

/// <summary>The message that tells subscribers of a retracted signal. It has none of a signal's figures.</summary>
public sealed record Retraction
{
    /// <summary>The same in every delivery of this retraction, and never a signal's.</summary>
    public required Guid Id { get; init; }

    /// <summary>The id of the signal that no longer stands.</summary>
    public required Guid SignalId { get; init; }

    /// <summary>The study's name.</summary>
    public required string Study { get; init; }

    /// <summary>When the server recorded the correction.</summary>
    public DateTimeOffset At { get; init; }

    /// <summary>Who made it.</summary>
    public required string By { get; init; }

    /// <summary>Their reason.</summary>
    public required string Reason { get; init; }

    /// <summary>The id of the signal that the corrected data give in another period, if they give one.</summary>
    public Guid? ReplacedBy { get; init; }

    /// <summary>The version of the study at the correction.</summary>
    public long Version { get; init; }

    /// <summary>The head of the study's hash chain at that version.</summary>
    public required string HeadHash { get; init; }
}
