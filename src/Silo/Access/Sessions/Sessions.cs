using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Sequential.Silo;

/// <summary>What a sign-in page calls. A method that succeeds has made the response a redirect.</summary>
internal sealed class Sessions(AccessSettings settings, Credentials credentials)
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;

    public bool OffersOidc => settings.Oidc?.ClientId is { Length: > 0 };

    /// <summary>The URL if it is a path on this server, and otherwise the front page.</summary>
    public static string LocalUrl(string? url) =>
        url is ['/', ..] && !url.AsSpan().ContainsAnyExceptInRange('!', '~') && RedirectHttpResult.IsLocalUrl(url) ? url : "/";

    public static async Task SignOutAsync(HttpContext context)
    {
        await context.SignOutAsync(Scheme);
        context.Response.Redirect(Callers.SignInPath);
    }

    /// <returns>Null, or what to tell the user.</returns>
    public async Task<Denial?> SignInWithKeyAsync(HttpContext context, string? key, string? returnUrl)
    {
        var result = await credentials.CheckAsync(context, key?.Trim() ?? "", allowToken: false);
        if (!result.Succeeded)
        {
            return result.Failure as Denial ?? Denial.Unauthorized("The key was not accepted.");
        }

        await context.SignInAsync(Scheme, result.Principal);
        context.Response.Redirect(LocalUrl(returnUrl));
        return null;
    }

    /// <returns>Null, or what to tell the user.</returns>
    public async Task<Denial?> SignInWithOidcAsync(HttpContext context, string? returnUrl)
    {
        if (!OffersOidc)
        {
            return Denial.Unauthorized("This server has no identity provider. Sign in with a key.");
        }

        try
        {
            await context.ChallengeAsync(OidcSignIn.Scheme, new() { RedirectUri = LocalUrl(returnUrl) });
            return null;
        }
        catch (Exception fault) when (fault is InvalidOperationException or HttpRequestException)
        {
            OidcSignIn.LogFault(context, fault);
            return Denial.IssuerUnavailable();
        }
    }
}
