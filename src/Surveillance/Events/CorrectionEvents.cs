namespace Sequential.Surveillance;

// Like those in StudyEvent.cs, these records are the stored format.

/// <summary>A correction of what the study was sent, after which it stands as if that had been right from the start.</summary>
public abstract record HistoryCorrected : StudyEvent
{
    public required string Reason { get; init; }

    public required Replayed Replayed { get; init; }
}

/// <summary>The decisions of a replay. They are recorded, so that loading the study takes none again.</summary>
/// <param name="Kept">How many of the looks in force stay so. The rest are superseded.</param>
/// <param name="Looks">The looks that follow those.</param>
/// <param name="Retracts">Whether the study lost the signal that it had.</param>
/// <param name="Raises">Whether it has a signal that it did not have.</param>
/// <param name="SignalHolds">As <see cref="SignalReassessed"/>. Null without a signal.</param>
public sealed record Replayed(int Kept, IReadOnlyList<Look> Looks, bool Retracts, bool Raises, bool? SignalHolds = null)
{
    internal static Replayed NotYet { get; } = new(0, [], false, false);
}

/// <summary>The reports received so far that match every member given are withdrawn.</summary>
public sealed record ReportsWithdrawn : HistoryCorrected
{
    /// <summary>The version of the event that received them.</summary>
    public long? Version { get; init; }

    /// <summary>Those of earlier events that are withdrawn with it, latest first.</summary>
    public IReadOnlyList<long>? AlsoVersions { get; init; }

    public string? Period { get; init; }

    public string? Site { get; init; }

    public string? Stratum { get; init; }

    /// <summary>How many they are.</summary>
    public required int Count { get; init; }

    internal Withdrawal AsSent() => new()
    {
        Version = Version,
        AlsoVersions = AlsoVersions,
        Period = Period,
        Site = Site,
        Stratum = Stratum,
        Reason = Reason,
    };
}

/// <summary>These baseline rates were added or corrected.</summary>
public sealed record RatesAmended : HistoryCorrected
{
    public required IReadOnlyList<BaselineRate> BaselineRates { get; init; }

    /// <summary>Present if the limit follows the rates. A binomial study has this, and no rates of its own.</summary>
    public RescaledDesign? Rescaled { get; init; }
}

/// <summary>The design with which a study would have been registered, had its rates been right.</summary>
/// <param name="Limit">The limit in force afterwards. It is the design's, unless that was amended.</param>
/// <param name="Design">With its defaults filled in.</param>
/// <param name="AttainedAlpha">Its exact chance of a false signal.</param>
public sealed record RescaledDesign(double Limit, StudyDesign Design, double AttainedAlpha)
{
    public double? CriticalValue { get; init; }

    public double? LowerCriticalValue { get; init; }

    internal StudyRegistered In(StudyRegistered registered) => registered with
    {
        Design = Design,
        CriticalValue = CriticalValue,
        LowerCriticalValue = LowerCriticalValue,
        AttainedAlpha = AttainedAlpha,
    };
}

/// <summary>From now on, a spending study runs to another limit.</summary>
/// <param name="Limit">The new limit.</param>
/// <param name="Planned">The limit with which the study began. If a corrected rate rescales that, it rescales this too.</param>
/// <param name="Reason">The analyst's reason.</param>
public sealed record LimitAmended(double Limit, double Planned, string Reason) : StudyEvent;

/// <summary>From a period on, these sites' reports are kept but not counted, and the study does not wait for them.</summary>
public sealed record SitesLeftOut : HistoryCorrected
{
    public required IReadOnlyList<string> Sites { get; init; }

    /// <summary>Absent if every period is left out.</summary>
    public string? From { get; init; }

    internal Amendment AsSent() => new() { LeaveOutSites = Sites, From = From, Reason = Reason };
}

/// <summary>Opens the log of a twin that leaves a site out from the start. It is never stored.</summary>
internal sealed record SiteNeverCounted(Name Site, Period? From) : StudyEvent;

/// <summary>From a period on, the study waits for other sites. Any looks that this makes due follow as events.</summary>
public sealed record SitesAmended(IReadOnlyList<string> Added, IReadOnlyList<string> Dropped, string Reason, string? From = null)
    : StudyEvent
{
    internal Amendment AsSent() => new() { AddSites = Added, DropSites = Dropped, From = From, Reason = Reason };
}
