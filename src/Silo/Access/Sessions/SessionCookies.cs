using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;

namespace Sequential.Silo;

internal static class SessionCookies
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromHours(8);

    public static AuthenticationBuilder AddSessions(this AuthenticationBuilder schemes, AccessSettings settings)
    {
        // The default name is the program's folder, which may differ between nodes.
        var protection = schemes.Services.AddSingleton<Sessions>().AddDataProtection().SetApplicationName("sequential");
        if (settings.SessionCertificate is [_, ..] path)
        {
            var certificate = CertificateFiles.WithKey("SEQUENTIAL_SESSIONCERTIFICATE", path, settings.SessionKey);
            using var key = certificate.GetRSAPrivateKey()
                ?? throw new StartupException("SEQUENTIAL_SESSIONCERTIFICATE must have an RSA key.");
            protection.ProtectKeysWithCertificate(certificate);
        }

        schemes.Services.AddOptions<KeyManagementOptions>()
            .Configure<Database>((keys, database) => keys.XmlRepository = new SessionKeyRing(database, settings));
        schemes.Services.AddAntiforgery(antiforgery => antiforgery.Cookie.Harden().Name = "sequential.antiforgery");
        return schemes.AddCookie(Sessions.Scheme, session =>
        {
            session.Cookie.Harden().Name = "sequential.session";
            session.ExpireTimeSpan = Lifetime;
            session.SlidingExpiration = false;
            session.Events.OnValidatePrincipal = ValidateAsync;
        });
    }

    /// <summary>Lax, so that a link to a signal in an email opens signed in. Writes are guarded apart from this.</summary>
    public static CookieBuilder Harden(this CookieBuilder cookie)
    {
        cookie.HttpOnly = true;
        cookie.SameSite = SameSiteMode.Lax;
        cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        return cookie;
    }

    private static async Task ValidateAsync(CookieValidatePrincipalContext session)
    {
        var credentials = session.HttpContext.RequestServices.GetRequiredService<Credentials>();
        if (!await credentials.StillHoldAsync(session.HttpContext, session.Principal?.Identity?.Name ?? ""))
        {
            session.RejectPrincipal();
            await session.HttpContext.SignOutAsync(Sessions.Scheme);
        }
    }
}
