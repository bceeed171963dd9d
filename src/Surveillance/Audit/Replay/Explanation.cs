namespace Sequential.Surveillance;

/// <summary>What was known when a study signalled, who sent it, and what has changed since.</summary>
public sealed record Explanation
{
    /// <summary>The study now, with its design.</summary>
    public required Study Study { get; init; }

    /// <summary>The signal as it was raised, with its threshold.</summary>
    public required Signal Signal { get; init; }

    /// <summary>The look in force that signalled. After a correction, its numbers may differ from the signal's.</summary>
    public required Look Look { get; init; }

    /// <summary>The study at that look, with the figures that a report prints.</summary>
    public Study? Then { get; init; }

    public TippingPoint? TippingPoint { get; init; }

    public required Stamp Registered { get; init; }

    /// <summary>The submission or the forced look that led to the signal.</summary>
    public required Stamp Cause { get; init; }

    /// <summary>Whether an analyst forced the look that signalled, or stopped waiting for a site.</summary>
    public required bool Forced { get; init; }

    /// <summary>Each site's share of the signal's totals.</summary>
    public required IReadOnlyList<SiteShare> Sites { get; init; }

    /// <summary>Whether any one site drove the signal, on the data that it counted.</summary>
    public IReadOnlyList<SiteCheck> SiteChecks { get; init; } = [];

    /// <summary>The same on today's data.</summary>
    public IReadOnlyList<SiteCheck> SiteChecksToday { get; init; } = [];

    /// <summary>The reports that the signal counted, with the values in force then, by site, stratum and period.</summary>
    public required IReadOnlyList<SentReport> Reports { get; init; }

    /// <summary>
    /// Reports that had come, but did not count because they waited for a site or their windows, or were left out.
    /// </summary>
    public required IReadOnlyList<SentReport> Held { get; init; }

    /// <summary>Reports that had come, but did not count because a newer extract had come before them.</summary>
    public required IReadOnlyList<SentReport> Stale { get; init; }

    /// <summary>The revisions since the signal, and the late reports of its periods, oldest first.</summary>
    public required IReadOnlyList<LaterReport> Since { get; init; }

    public required IReadOnlyList<RecordedReview> Reviews { get; init; }

    public required Today Today { get; init; }

    /// <summary>
    /// Its calibrated p-value and its q-value. Null for an earlier version, or while they are being worked out.
    /// </summary>
    public RankedStudy? InFamily { get; init; }

    /// <summary>
    /// Its protocol's studies of other doses, by the same comparator. Null outside a protocol, or for an earlier version.
    /// </summary>
    public IReadOnlyList<RelatedStudy>? OtherDoses { get; init; }

    /// <summary>The same for the other comparators of its own dose.</summary>
    public IReadOnlyList<RelatedStudy>? OtherComparators { get; init; }

    /// <summary>A reviewer's questions, answered in words from all of the above.</summary>
    public IReadOnlyList<SignalQuestion> Questions => SignalQuestions.Of(this);

    /// <summary>What has become of its reports since the signal.</summary>
    public string ChangesInWords()
    {
        var changed = Since.Count(later => !later.Grown);
        var grown = Since.Count - changed;
        var corrections = changed == 0
            ? "No report has been corrected or has come late since"
            : $"{Wording.Count(changed, "report has", "reports have")} been corrected or come late since";
        return grown == 0 ? $"{corrections}." : $"{corrections}, and {Wording.Count(grown, "has", "have")} grown with time.";
    }
}

/// <summary>The event that recorded something: its version, the server's time, the caller and the submission's id.</summary>
public sealed record Stamp(long Version, DateTimeOffset At, string By, string Submission)
{
    public static Stamp Of(RecordedEvent recorded) => new(recorded.Version, recorded.At, recorded.By, recorded.Submission);
}

public sealed record SentReport(ReceivedReport Report, bool Cumulative, Stamp Received)
{
    /// <summary>How its expected count was worked out. Null if it was sent as it is.</summary>
    public string? Working { get; init; }
}

/// <summary>A report since the signal, and the values that it replaced. A late report replaced none.</summary>
public sealed record LaterReport(ReceivedReport Report, bool Cumulative, Stamp Received, SentReport? Replaced)
{
    /// <summary>Whether it only grew, as a window elapsed or late events came in.</summary>
    public bool Grown { get; init; }
}

/// <summary>One site's totals at the signal. Observed are a binomial study's cases.</summary>
public sealed record SiteShare(
    string? Site, int Reports, long Observed, long? Controls, decimal Expected, IReadOnlyList<string> By, DateTimeOffset LastAt);

public sealed record RecordedReview(ReviewStatus Status, string? Note, Stamp Recorded);

/// <summary>What today's counts would have given, had they come on time, one period after another.</summary>
/// <param name="Signals">Whether they would signal at all.</param>
/// <param name="Holds">Whether they would by the period of the real signal.</param>
/// <param name="Period">The period in which they would.</param>
/// <param name="Look">The look at which they would.</param>
public sealed record Today(bool Signals, bool Holds, string? Period, Look? Look);
