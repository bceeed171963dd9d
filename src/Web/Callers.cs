using System.Security.Claims;

namespace Sequential.Web;

/// <summary>Who is calling. Each kind of identity has a prefix of its own, so that none can pass for another.</summary>
public static class Callers
{
    public const string Local = "local";
    public const string KeyPrefix = "key:";
    public const string AdminKeyPrefix = "admin-key:";
    public const string OidcPrefix = "oidc:";
    public const string OperatorPrefix = "operator:";

    /// <summary>The authentication scheme that names every caller.</summary>
    public const string Scheme = "Sequential";

    /// <summary>It is given <c>returnUrl</c>, or after a sign-in by OIDC <c>error=failed</c> or <c>error=no-role</c>.</summary>
    public const string SignInPath = "/sign-in";

    public const string ProviderSignInPath = $"{SignInPath}/start";

    private const string SiteClaim = "site";

    /// <summary>The identity that events record.</summary>
    public static string Caller(this HttpContext context) =>
        context.User.Identity?.Name ?? throw new InvalidOperationException("A route that is open to all has no caller.");

    /// <summary>Null for a caller who may report for any site.</summary>
    public static SiteLimit? Sites(this HttpContext context) => context.User.HasClaim(claim => claim.Type == SiteClaim)
        ? new([.. context.User.FindAll(SiteClaim).Where(site => site.Value.Length > 0).Select(site => Name.Parse(site.Value))])
        : null;

    public static bool Has(this ClaimsPrincipal user, Role needed) =>
        Enum.GetValues<Role>().Any(held => held.Includes(needed) && user.IsInRole(held.Word()));

    /// <param name="identity">What events record.</param>
    /// <param name="roles">What the caller may do.</param>
    /// <param name="sites">Null for any site. An empty list allows none, and is kept as one empty claim.</param>
    public static ClaimsPrincipal Principal(string identity, IEnumerable<Role> roles, IReadOnlyList<string>? sites = null) =>
        new(new ClaimsIdentity(
            [
                new(ClaimTypes.Name, identity),
                new(ClaimTypes.NameIdentifier, identity),
                .. roles.Select(role => new Claim(ClaimTypes.Role, role.Word())),
                .. (sites?.DefaultIfEmpty("") ?? []).Select(site => new Claim(SiteClaim, site)),
            ],
            Scheme));
}
