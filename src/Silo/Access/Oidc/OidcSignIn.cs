using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.Extensions.Logging;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace Sequential.Silo;

/// <summary>Sign-in from a browser, by authorization code with PKCE.</summary>
internal static partial class OidcSignIn
{
    public const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    public static AuthenticationBuilder AddOidcSignIn(this AuthenticationBuilder schemes, OidcSettings settings)
    {
        if (settings is not { ClientId.Length: > 0, Authority: { } authority })
        {
            return schemes;
        }

        return schemes.AddOpenIdConnect(Scheme, oidc =>
        {
            oidc.Authority = authority;
            oidc.ClientId = settings.ClientId;
            oidc.ClientSecret = settings.ClientSecret;
            oidc.RequireHttpsMetadata = Oidc.IsHttps(authority);
            oidc.BackchannelHttpHandler = Oidc.Backchannel(authority);
            oidc.BackchannelTimeout = Oidc.Patience;
            oidc.TokenValidationParameters.ClockSkew = Oidc.ClockSkew;
            oidc.DisableTelemetry = true;
            oidc.SignInScheme = Sessions.Scheme;
            oidc.CallbackPath = $"{Callers.SignInPath}/oidc";
            oidc.RemoteSignOutPath = oidc.SignedOutCallbackPath = PathString.Empty;

            // The provider sends the browser back by GET, so no cookie has to travel with a cross-site POST.
            oidc.ResponseType = OpenIdConnectResponseType.Code;
            oidc.ResponseMode = OpenIdConnectResponseMode.Query;
            oidc.UsePkce = true;
            oidc.NonceCookie.Harden();
            oidc.CorrelationCookie.Harden();

            oidc.Events.OnTokenValidated = validated =>
            {
                validated.HttpContext.Items[Scheme] = validated.SecurityToken.RawPayload;
                return Task.CompletedTask;
            };

            // Only now has the handler made all its checks, the nonce included.
            oidc.Events.OnTicketReceived = received =>
            {
                received.Principal = received.HttpContext.Items[Scheme] is string payload
                    ? TokenClaims.Read(payload, settings)
                    : null;
                if (received.Principal?.FindFirst(ClaimTypes.Role) is null)
                {
                    received.HandleResponse();
                    BackToSignIn(received.Response, "no-role");
                }

                return Task.CompletedTask;
            };
            oidc.Events.OnRemoteFailure = failed =>
            {
                failed.HandleResponse();
                BackToSignIn(failed.Response, "failed");
                return Task.CompletedTask;
            };
        });
    }

    public static void LogFault(HttpContext context, Exception fault) => LogUnreachable(
        context.RequestServices.GetRequiredService<ILogger<OidcSettings>>(), Text.Printable(fault.GetBaseException().Message));

    private static void BackToSignIn(HttpResponse response, string error) =>
        response.Redirect($"{Callers.SignInPath}?error={error}");

    [LoggerMessage(LogLevel.Warning, "The identity provider cannot be reached: {Reason}")]
    private static partial void LogUnreachable(ILogger log, string reason);
}
