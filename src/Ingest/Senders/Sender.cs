namespace Sequential.Ingest;

/// <summary>Binds a broker user to sites.</summary>
/// <param name="User">The broker's name for it, in the same case. Its messages must give it as their <c>user-id</c>.</param>
/// <param name="Sites">The only sites for which it may report. Empty or absent for any site.</param>
public sealed record SenderRequest(string? User, IReadOnlyList<string?>? Sites = null);

/// <summary>Names the broker user whose binding ends.</summary>
/// <param name="User">The broker's name for it, in the same case.</param>
public sealed record SenderName(string? User);

/// <summary>One binding of a broker user to sites.</summary>
/// <param name="User">Events record it as <c>amqp:USER</c>.</param>
/// <param name="Sites">The only sites for which it may report. Empty for any site.</param>
/// <param name="BoundAt">When the binding was made.</param>
/// <param name="BoundBy">Who made it.</param>
/// <param name="EndedAt">When it was ended or replaced.</param>
/// <param name="EndedBy">Who did that.</param>
public sealed record Sender(
    string User, IReadOnlyList<string> Sites, DateTimeOffset BoundAt, string BoundBy, DateTimeOffset? EndedAt, string? EndedBy);
