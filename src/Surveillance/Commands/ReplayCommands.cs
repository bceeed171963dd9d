namespace Sequential.Surveillance;

// Verifying, what-if and corrections turn a study's events back into these.

/// <summary>Sends a recorded submission again, to be checked and taken in as if it were new.</summary>
/// <param name="Recorded">Its event.</param>
/// <param name="Parts">Its reports, which a large event gives a part at a time.</param>
internal sealed record ResubmitReports(ReportsReceived Recorded, IEnumerable<IReadOnlyList<ReceivedReport>> Parts) : StudyCommand
{
    /// <summary>Whether each report must come out as it was recorded. The decided event is then the recorded one.</summary>
    public bool MustMatch { get; init; }

    /// <summary>Whether to record it although it changes nothing.</summary>
    public bool MustRecord { get; init; }
}

/// <summary>Takes in reports that the study once checked and accepted.</summary>
/// <param name="Recorded">The event that received them. Its own reports are not read.</param>
/// <param name="Reports">In period order.</param>
internal sealed record RestoreReports(ReportsReceived Recorded, IEnumerable<Arrival> Reports) : StudyCommand
{
    /// <summary>Whether they were in force together, so that none can clash with another.</summary>
    public bool WereCounted { get; init; }
}

/// <summary>Releases the cycle that ends on this day, and any that wait before it.</summary>
internal sealed record ReleaseCycle(DateOnly Cycle) : StudyCommand
{
    /// <summary>The time at which the deadline did it. Null if an analyst did.</summary>
    public DateTimeOffset? OverdueAt { get; init; }
}

/// <summary>Repeats what an analyst did, without judging it again, and takes the looks that it makes due.</summary>
internal sealed record RepeatAction(StudyEvent Fact) : StudyCommand;
