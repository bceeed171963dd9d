using System.Text.Json.Serialization;

namespace Sequential.Silo;

[JsonConverter(typeof(WordConverter<KeyStatus>))]
public enum KeyStatus
{
    Active,
    Expired,
    Revoked,
}

/// <summary>What is kept about an API key.</summary>
/// <param name="Name">Events record the key as <c>key:NAME</c>.</param>
/// <param name="Roles">What it may do.</param>
/// <param name="Sites">The only sites for which it may report. Empty for any site.</param>
/// <param name="CreatedAt">When it was made.</param>
/// <param name="CreatedBy">Who made it.</param>
/// <param name="ExpiresAt">When it stops working, if ever.</param>
/// <param name="RevokedAt">When it was revoked.</param>
/// <param name="RevokedBy">Who revoked it.</param>
public sealed record ApiKey(
    string Name,
    IReadOnlyList<Role> Roles,
    IReadOnlyList<string> Sites,
    DateTimeOffset CreatedAt,
    string CreatedBy,
    DateTimeOffset? ExpiresAt,
    DateTimeOffset? RevokedAt,
    string? RevokedBy)
{
    /// <summary>As it stood when it was read.</summary>
    public KeyStatus Status { get; init; }

    /// <summary>The key itself. Only the answer that creates it has this.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Key { get; init; }

    internal KeyStatus StatusAt(DateTimeOffset now)
    {
        if (RevokedAt is not null)
        {
            return KeyStatus.Revoked;
        }

        return ExpiresAt <= now ? KeyStatus.Expired : KeyStatus.Active;
    }

    // A record would print the key.
    public override string ToString() => Name;
}
