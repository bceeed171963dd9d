using System.Net;
using Microsoft.Extensions.Configuration;

namespace Sequential.Silo;

/// <summary>The settings of access control, in the same section as <see cref="ServerSettings"/>.</summary>
internal sealed class AccessSettings
{
    public const int ShortestAdminKey = 32;

    /// <summary>A key with the admin role that is stored nowhere: for a first start, or when all others are lost.</summary>
    // A Secret made from a file usually ends in a line break.
    public string? AdminKey { get; init => field = value?.Trim() is { Length: > 0 } key ? key : null; }

    public OidcSettings? Oidc { get; init; }

    /// <summary>Requests a second, from one caller to one node.</summary>
    public int RateLimit { get; init; } = 50_000;

    /// <summary>The addresses and networks whose forwarded headers are believed, separated by commas.</summary>
    public string? TrustedProxies { get; init; }

    /// <summary>The PEM file of an RSA certificate that encrypts the session keys in the database.</summary>
    public string? SessionCertificate { get; init; }

    /// <summary>The PEM file of its private key, unless that is in the same file.</summary>
    public string? SessionKey { get; init; }

    public bool HasCredentials => AdminKey is not null || Oidc?.Authority is { Length: > 0 };

    public static AccessSettings From(IConfiguration configuration)
    {
        var settings = ServerSettings.Bind<AccessSettings>(configuration);
        return settings.Fault() is { } fault ? throw new StartupException(fault) : settings;
    }

    public IEnumerable<IPNetwork> ProxyNetworks() =>
        (TrustedProxies ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(ParseNetwork);

    private static IPNetwork ParseNetwork(string text)
    {
        if (IPNetwork.TryParse(text, out var network))
        {
            return network;
        }

        if (IPAddress.TryParse(text, out var address))
        {
            return new(address, prefixLength: 8 * address.GetAddressBytes().Length);
        }

        throw new StartupException(
            $"SEQUENTIAL_TRUSTEDPROXIES: {Text.Quote(text)} is not an address or a network such as 10.0.0.0/8.");
    }

    private string? Fault() => this switch
    {
        { AdminKey: { } key } when key.Length < ShortestAdminKey || key.AsSpan().ContainsAnyExceptInRange('!', '~') =>
            $"SEQUENTIAL_ADMINKEY must be at least {ShortestAdminKey} ASCII characters, without spaces. "
            + "Make one with: openssl rand -hex 32",
        { RateLimit: < 1 } => "SEQUENTIAL_RATELIMIT must be at least 1 request a second.",
        { SessionCertificate: null or "", SessionKey: [_, ..] } =>
            "SEQUENTIAL_SESSIONKEY needs SEQUENTIAL_SESSIONCERTIFICATE too.",
        _ => Oidc?.Fault(),
    };
}
