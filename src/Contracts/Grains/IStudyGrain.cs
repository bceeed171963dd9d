namespace Sequential.Contracts;

/// <summary>
/// The one writer of a study's log, keyed by <see cref="Name.Key"/>. Reads go to the log and the read model instead.
/// </summary>
/// <remarks>
/// <c>by</c> is the caller's identity, which the events record. Aliases keep silos of different releases talking during an upgrade.
/// </remarks>
[Alias("study")]
internal interface IStudyGrain : IGrainWithStringKey
{
    [Alias("register")]
    Task<Outcome<Registered>> Register(string study, Registration registration, Solution solution, bool dryRun, string by);

    [Alias("submit")]
    Task<Outcome<Submitted>> Submit(Submission submission, bool dryRun, string by);

    [Alias("force-look")]
    Task<Outcome<Study>> ForceLook(string? period, string by);

    [Alias("review")]
    Task<Outcome<Study>> Review(Review review, string by);

    [Alias("close")]
    Task<Outcome<Study>> Close(string? reason, string by);
}

/// <summary>The study after a registration, and whether that created it, edited its description, or neither.</summary>
internal sealed record Registered(Study Study, bool Created, bool Edited);

/// <summary>A submission's receipt, how many looks it made, and the one of them that signalled, if any.</summary>
internal sealed record Submitted(Receipt Receipt, int Looks, Look? Signal);
