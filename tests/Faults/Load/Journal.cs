using System.Collections.Concurrent;

namespace Sequential.Faults;

/// <summary>The senders' own record of the run. Nothing in it comes from the database.</summary>
internal sealed class Journal
{
    public ConcurrentDictionary<string, Registration> Studies { get; } = [];

    /// <summary>The studies that get nothing over HTTP, so that the order of their submissions is known.</summary>
    public HashSet<string> QueueOnly { get; } = [];

    /// <summary>The studies that look once a cycle, each with the season that it is sent by queue.</summary>
    public Dictionary<string, Season> Seasons { get; } = [];

    /// <summary>Studies that are not among <see cref="Studies"/>, because they have a check of their own.</summary>
    public HashSet<string> CheckedApart { get; } = [];

    /// <summary>By body, which is how a rejected message is known again.</summary>
    public ConcurrentDictionary<string, Sent> Submissions { get; } = [];

    /// <summary>By the mistake that each follows.</summary>
    public Dictionary<Sent, Withdrawn> Withdrawals { get; } = [];

    /// <summary>Violations that were seen as they happened, such as an answer of 500.</summary>
    public ConcurrentQueue<Violation> Violations { get; } = [];

    public Sent Add(Sent sent) => Submissions.GetOrAdd(sent.Body, sent);
}
