using System.Security.Cryptography;
using Microsoft.AspNetCore.Authentication;

namespace Sequential.Silo;

/// <summary>Decides whether credentials are needed at all, and whether one is good.</summary>
internal sealed class Credentials(AccessSettings settings, KeyCache keys, FailedAttempts failures, TimeProvider time)
{
    private readonly byte[]? _adminHash = settings.AdminKey is { } key ? KeySecret.Hash(key) : null;

    // Never goes back, even if the database is swapped for an empty one under a server that listens to the network.
    private volatile bool _required = settings.HasCredentials;

    /// <summary>Changes with the key, so that this identity too means one key.</summary>
    private string? AdminIdentity => _adminHash is null
        ? null
        : Callers.AdminKeyPrefix + Convert.ToHexStringLower(_adminHash, 0, 4);

    /// <param name="context">The request, if there is one.</param>
    /// <param name="presented">The request has a key, which another node may have made a moment ago.</param>
    public async ValueTask<bool> AreRequiredAsync(HttpContext? context = null, bool presented = false)
    {
        if (!_required && !(await KeysAsync(context, fresh: presented)).IsEmpty)
        {
            _required = true;
        }

        return _required;
    }

    /// <summary>Checks a key or a token. A failure is always a <see cref="Denial"/>.</summary>
    public async Task<AuthenticateResult> CheckAsync(HttpContext context, string secret, bool allowToken = true)
    {
        // Stored keys and tokens cannot be guessed, so they go on working for those who share an address with a guesser.
        var trusted = !failures.AreTooMany(context);
        var hash = KeySecret.Hash(secret);
        if (trusted && AdminIdentity is { } admin && CryptographicOperations.FixedTimeEquals(hash, _adminHash))
        {
            return CallerHandler.Admit(Callers.Principal(admin, [Role.Admin]));
        }

        var result = await CheckKeyOrTokenAsync();
        return result.Failure is Denial { Status: StatusCodes.Status401Unauthorized } denial
            ? AuthenticateResult.Fail(failures.Count(context, denial))
            : result;

        async Task<AuthenticateResult> CheckKeyOrTokenAsync()
        {
            if (KeySecret.HasForm(secret))
            {
                return await CheckKeyAsync(context, hash, lookAgain: trusted);
            }

            if (allowToken && settings.Oidc?.Authority is { Length: > 0 })
            {
                return await Oidc.CheckTokenAsync(context, secret);
            }

            return Fail(
                $"This is not a key of this server. Keys start with {KeySecret.Prefix}; check that all of it was copied.");
        }
    }

    /// <summary>Whether what a session was made from is still good.</summary>
    public async Task<bool> StillHoldAsync(HttpContext context, string identity)
    {
        if (identity.StartsWith(Callers.OidcPrefix, StringComparison.Ordinal))
        {
            return settings.Oidc?.ClientId is { Length: > 0 };
        }

        if (!identity.StartsWith(Callers.KeyPrefix, StringComparison.Ordinal))
        {
            return identity == AdminIdentity;
        }

        var name = identity[Callers.KeyPrefix.Length..];
        var key = (await KeysAsync(context)).Named(name) ?? (await KeysAsync(context, fresh: true)).Named(name);
        return key?.StatusAt(time.GetUtcNow()) == KeyStatus.Active;
    }

    private static AuthenticateResult Fail(string message) => AuthenticateResult.Fail(Denial.Unauthorized(message));

    private async Task<AuthenticateResult> CheckKeyAsync(HttpContext context, byte[] hash, bool lookAgain)
    {
        var key = (await KeysAsync(context)).WithHash(hash);
        if (key is null && lookAgain)
        {
            key = (await KeysAsync(context, fresh: true)).WithHash(hash);
        }

        return key?.StatusAt(time.GetUtcNow()) switch
        {
            null => Fail("This server has no such key. Check the key and the server's address, or ask an admin for a new key."),
            KeyStatus.Active => CallerHandler.Admit(
                Callers.Principal(Callers.KeyPrefix + key.Name, key.Roles, key.Sites.Count > 0 ? key.Sites : null)),
            KeyStatus.Expired => Fail($"The key {Text.Quote(key.Name)} has expired. Ask an admin for a new one."),
            _ => Fail($"The key {Text.Quote(key.Name)} was revoked. Ask an admin for a new one."),
        };
    }

    // Metrics matter most while the database is down, so a scrape may rest on the keys as they were last read.
    private ValueTask<KeySet> KeysAsync(HttpContext? context, bool fresh = false) =>
        keys.GetAsync(fresh, orLastKnown: context?.Request.IsScrape() == true);
}
