namespace Sequential.Ingest;

/// <summary>A protocol that is sent to be registered or planned.</summary>
/// <param name="Text">Its YAML.</param>
/// <param name="Baseline">The rates or the counted baseline that it needs. By default, the one that is stored with it.</param>
/// <param name="Reason">Why it differs from the registered version. It is not needed to add products or outcomes.</param>
public sealed record ProtocolRequest(string? Text, SeasonBaseline? Baseline = null, string? Reason = null)
{
    /// <summary>The first period to which a change of sites applies. By default, all that are not yet counted.</summary>
    public string? From { get; init; }
}

/// <summary>What registering a protocol did or, in a dry run, would do.</summary>
/// <param name="Name">The protocol's name.</param>
/// <param name="Version">The version that this is, from 1.</param>
/// <param name="Hash">The hash of its keys and values.</param>
/// <param name="Changes">How it differs from the version that was registered, in words.</param>
/// <param name="NeedsAmendment">Whether those changes take a reason.</param>
/// <param name="Studies">Its studies. Those that an amendment changed count as edited.</param>
public sealed record RegisteredProtocol(
    string Name, int Version, string Hash, IReadOnlyList<string> Changes, bool NeedsAmendment, ImportedStudies Studies);

/// <summary>One version of a protocol.</summary>
/// <param name="Version">From 1.</param>
/// <param name="Hash">The hash of its keys and values.</param>
/// <param name="At">When it was registered.</param>
/// <param name="By">Who registered it.</param>
/// <param name="Reason">Why it was amended.</param>
/// <param name="Changes">How it differs from the version before, in words.</param>
public sealed record ProtocolVersion(
    int Version, string Hash, DateTimeOffset At, string By, string? Reason, IReadOnlyList<string> Changes);

/// <summary>A registered protocol, in brief.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Title">Its title.</param>
/// <param name="Version">Its latest version.</param>
/// <param name="Hash">The hash of that version's keys and values.</param>
/// <param name="Studies">How many studies it has.</param>
/// <param name="IsApplied">False if its registration was cut off. Sending it again finishes that.</param>
public sealed record ProtocolSummary(string Name, string? Title, int Version, string Hash, int Studies, bool IsApplied);

/// <summary>A registered protocol, as of its latest version.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Version">Its latest version.</param>
/// <param name="Hash">The hash of its keys and values.</param>
/// <param name="IsApplied">False if its registration was cut off. Sending it again finishes that.</param>
/// <param name="Text">Its YAML, as it was written.</param>
/// <param name="Baseline">The rates or the counted baseline that came with it.</param>
/// <param name="Versions">Every version, oldest first.</param>
/// <param name="Studies">Its studies' names.</param>
public sealed record ProtocolView(
    string Name, int Version, string Hash, bool IsApplied, string Text, SeasonBaseline Baseline,
    IReadOnlyList<ProtocolVersion> Versions, IReadOnlyList<string> Studies);
