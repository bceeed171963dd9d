using Npgsql;

namespace Sequential.Silo;

internal readonly record struct StoredKey(ApiKey Key, byte[] Hash);

/// <summary>The keys in the database.</summary>
public sealed class KeyStore(Database database, TimeProvider time)
{
    /// <summary>How long a node goes on with the keys that it last read.</summary>
    public static readonly TimeSpan CacheLifetime = TimeSpan.FromSeconds(2);

    private const string Columns = "name, roles, sites, created_at, created_by, expires_at, revoked_at, revoked_by, hash";

    /// <summary>It does not repeat what was given, which may be the key itself.</summary>
    public static Refusal NotAName { get; } = Refusal.Invalid("name", "Give the key's name, as 'sequential keys list' shows it.");

    public async Task<Outcome<ApiKey>> CreateAsync(KeyRequest request, string by)
    {
        List<Problem> problems = [.. request.Problems(time.GetUtcNow())];
        if (problems.Count == 0 && by == Callers.Local && request.Roles?.Contains(Role.Admin) != true)
        {
            problems.Add(new("roles", "The first key switches access control on, so it must have the role admin."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var secret = KeySecret.New();
        var created = await database.DurablyAsync(
            $"""
            insert into sequential.api_keys (name, hash, roles, sites, created_by, expires_at)
            values ($1, $2, $3, $4, $5, $6) on conflict do nothing returning {Columns}
            """,
            [
                request.Name,
                KeySecret.Hash(secret),
                (request.Roles ?? []).Distinct().Order().Select(role => role.Word()).ToArray(),
                SiteLimit.Spellings(request.Sites),
                by,
                request.ExpiresAt?.ToUniversalTime(),
            ],
            Read);
        return created is not [var key]
            ? Refusal.Conflict("name", $"A key is or was named '{request.Name}'. Names are never used twice: choose another.")
            : key with { Key = secret };
    }

    /// <summary>Revoking again changes nothing.</summary>
    public async Task<Outcome<ApiKey>> RevokeAsync(string name, string by)
    {
        if (!KeyRequest.NameForm.IsMatch(name))
        {
            return NotAName;
        }

        var revoked = await database.DurablyAsync(
            $"""
            update sequential.api_keys set revoked_at = coalesce(revoked_at, now()), revoked_by = coalesce(revoked_by, $2)
            where lower(name collate "C") = $1 returning {Columns}
            """,
            [name.ToLowerInvariant(), by],
            Read);
        return revoked is [var key] ? key : Refusal.NotFound("name", $"No key is named {Text.Quote(name)}.");
    }

    /// <summary>Oldest first, revoked ones included.</summary>
    public async Task<List<ApiKey>> ListAsync() => (await WithHashesAsync()).ConvertAll(stored => stored.Key);

    internal Task<List<StoredKey>> WithHashesAsync() => database.UntilFailoverAsync(async () =>
    {
        // Every request may wait for this, so it takes the pool that is never busy and soon gives up.
        var all = database.Membership.CreateCommand($"select {Columns} from sequential.api_keys order by created_at, name");
        return await all.Rows(row => new StoredKey(Read(row), row.GetFieldValue<byte[]>(8))).ToListAsync();
    });

    private ApiKey Read(NpgsqlDataReader row)
    {
        var key = new ApiKey(
            row.GetString(0),
            [.. row.GetFieldValue<string[]>(1).Select(Words.Parse<Role>).OfType<Role>()],
            row.GetFieldValue<string[]>(2),
            row.GetFieldValue<DateTimeOffset>(3),
            row.GetString(4),
            row.GetFieldValue<DateTimeOffset?>(5),
            row.GetFieldValue<DateTimeOffset?>(6),
            row.IsDBNull(7) ? null : row.GetString(7));
        return key with { Status = key.StatusAt(time.GetUtcNow()) };
    }
}
