using System.Buffers.Text;
using System.Security.Claims;
using System.Text.Json;

namespace Sequential.Silo;

/// <summary>Makes a caller of a token that has been validated. No claim of the token's is carried over as it is.</summary>
internal static class TokenClaims
{
    /// <summary>OpenID Connect's own bound.</summary>
    private const int LongestSubject = 255;

    private const int LongestUserName = 64;

    /// <returns>Null if the token names nobody.</returns>
    public static ClaimsPrincipal? Read(string encodedPayload, OidcSettings settings)
    {
        // From the JSON, because ASP.NET Core's claims cannot tell an empty list of sites from no list.
        var payload = JsonElement.Parse(Base64Url.DecodeFromChars(encodedPayload));
        if (Values(payload, "sub") is not [{ Length: > 0 and <= LongestSubject } subject])
        {
            return null;
        }

        // A subject is often opaque, so the user's name follows it. Only the subject, which has no space, identifies.
        var user = Values(payload, "preferred_username") is [{ Length: > 0 } name] && Text.Fault(name, LongestUserName) is null
            ? $" ({name})"
            : "";
        var roles = (Values(payload, settings.RolesClaim) ?? []).Select(Words.Parse<Role>).OfType<Role>().Distinct();
        var sites = Values(payload, settings.SitesClaim)?.FindAll(site => Name.TryParse(site, out _, out _));
        return Callers.Principal(Callers.OidcPrefix + PercentEncoded(subject) + user, roles, sites);
    }

    private static string PercentEncoded(string subject) => string.Concat(subject.EnumerateRunes().Select(rune =>
        rune.Value is > ' ' and <= '~' and not '%' ? rune.ToString() : Uri.EscapeDataString(rune.ToString())));

    /// <summary>Null if the claim is absent. A name may itself hold dots, as a URL does.</summary>
    private static List<string>? Values(JsonElement parent, string path)
    {
        if (parent.ValueKind != JsonValueKind.Object)
        {
            return null;
        }

        if (!parent.TryGetProperty(path, out var claim))
        {
            return path.Split('.', 2) is [var first, var rest] && parent.TryGetProperty(first, out var child)
                ? Values(child, rest)
                : null;
        }

        JsonElement[] items = claim.ValueKind == JsonValueKind.Array ? [.. claim.EnumerateArray()] : [claim];
        return [.. items.Where(item => item.ValueKind is JsonValueKind.String or JsonValueKind.Number)
            .Select(item => item.ToString())];
    }
}
