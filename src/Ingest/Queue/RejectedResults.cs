namespace Sequential.Ingest;

/// <summary>A message in the rejected queue.</summary>
/// <param name="Id">Names it for a retry or a discard. Copies of one message share it.</param>
/// <param name="RejectedAt">When the server first rejected it; null if the broker or someone else put it there.</param>
/// <param name="Sender">The identity that its events would record.</param>
/// <param name="Study">The study that it names, if it could be read.</param>
/// <param name="Submission">Its submission's id, if it could be read.</param>
/// <param name="Reason">Why it was last rejected.</param>
/// <param name="Bytes">The length of its body.</param>
/// <param name="Excerpt">The start of its body, as printable text.</param>
public sealed record RejectedMessage(
    string Id, DateTimeOffset? RejectedAt, string Sender, string? Study, string? Submission, string Reason,
    int Bytes, string Excerpt);

/// <summary>One page of the rejected queue, oldest first.</summary>
/// <param name="Items">This page's messages.</param>
/// <param name="Next">The value of <c>after</c> that gives the next page, if there is one.</param>
/// <param name="Total">The messages in the queue.</param>
public sealed record RejectedPage(IReadOnlyList<RejectedMessage> Items, string? Next, int Total);

/// <summary>Which rejected messages are meant: some, or all.</summary>
/// <param name="Ids">Their ids, from the list.</param>
/// <param name="All">True for every message in the queue.</param>
public sealed record RejectedChoice(IReadOnlyList<string?>? Ids = null, bool All = false);

/// <summary>What a retry did.</summary>
/// <param name="Accepted">The messages that are now stored, and have left the queue.</param>
/// <param name="Rejected">The messages that were rejected again, and stay.</param>
/// <param name="Items">The first 1,000 of those that stay, each with its new reason.</param>
public sealed record Retried(int Accepted, int Rejected, IReadOnlyList<RejectedMessage> Items);

/// <summary>What a discard did.</summary>
/// <param name="Discarded">The messages that were deleted.</param>
public sealed record Discard(int Discarded);
