namespace Sequential.Silo;

/// <summary>The <c>Sequential:Oidc</c> section of the configuration.</summary>
internal sealed class OidcSettings
{
    /// <summary>The provider's address, below which is its discovery document.</summary>
    public string? Authority { get; init; }

    /// <summary>What a bearer token's <c>aud</c> must hold.</summary>
    public string? Audience { get; init; }

    /// <summary>With one, people can sign in from a browser.</summary>
    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }

    /// <summary>A claim's name, or a path with dots into a nested one.</summary>
    public string RolesClaim { get; init; } = "roles";

    public string SitesClaim { get; init; } = "sites";

    public string? Fault()
    {
        if (string.IsNullOrEmpty(Authority + Audience + ClientId))
        {
            return null;
        }

        if (!Uri.TryCreate(Authority, UriKind.Absolute, out var url)
            || url is not ({ Scheme: "https" } or { Scheme: "http", IsLoopback: true }))
        {
            return "SEQUENTIAL_OIDC__AUTHORITY must be the provider's https address. Only one on loopback may use http.";
        }

        if (string.IsNullOrWhiteSpace(Audience))
        {
            return "SEQUENTIAL_OIDC__AUDIENCE is required: without it, a token meant for any other service would work here.";
        }

        if (string.IsNullOrWhiteSpace(RolesClaim) || string.IsNullOrWhiteSpace(SitesClaim))
        {
            return "SEQUENTIAL_OIDC__ROLESCLAIM and SEQUENTIAL_OIDC__SITESCLAIM cannot be empty.";
        }

        return null;
    }
}
