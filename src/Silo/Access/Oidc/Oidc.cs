using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Sequential.Silo;

/// <summary>Bearer tokens from the configured authority.</summary>
internal static class Oidc
{
    public static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    public static void AddOidc(this AuthenticationBuilder schemes, OidcSettings? settings)
    {
        if (settings?.Authority is not { Length: > 0 })
        {
            return;
        }

        schemes.AddOidcSignIn(settings).AddJwtBearer(Scheme, bearer =>
        {
            bearer.Authority = settings.Authority;
            bearer.Audience = settings.Audience;
            bearer.RequireHttpsMetadata = IsHttps(settings.Authority);
            bearer.BackchannelHttpHandler = Backchannel(settings.Authority);
            bearer.BackchannelTimeout = Patience;
            bearer.TokenValidationParameters.ClockSkew = ClockSkew;
            bearer.Events.OnMessageReceived = received =>
            {
                received.Token = received.HttpContext.Items[Scheme] as string;
                return Task.CompletedTask;
            };
            bearer.Events.OnTokenValidated = validated =>
            {
                validated.Principal = TokenClaims.Read(((JsonWebToken)validated.SecurityToken).EncodedPayload, settings);
                if (validated.Principal is null)
                {
                    validated.Fail(Denial.Unauthorized("The token has no usable sub claim, so it names nobody."));
                }

                return Task.CompletedTask;
            };
        });
    }

    /// <summary>The settings allow http on loopback only.</summary>
    public static bool IsHttps(string authority) => new Uri(authority).Scheme == "https";

    /// <summary>A proxy has no business with loopback.</summary>
    public static SocketsHttpHandler Backchannel(string authority) => new() { UseProxy = !new Uri(authority).IsLoopback };

    public static async Task<AuthenticateResult> CheckTokenAsync(HttpContext context, string token)
    {
        if (token.AsSpan().Count('.') != 2)
        {
            return AuthenticateResult.Fail(
                Denial.Unauthorized("This is neither a key of this server nor a signed JSON Web Token."));
        }

        // The handler would call every token bad while it has no signing keys.
        if (!await HasSigningKeysAsync(context))
        {
            return AuthenticateResult.Fail(Denial.IssuerUnavailable());
        }

        context.Items[Scheme] = token;
        var result = await context.AuthenticateAsync(Scheme);
        return result.Succeeded ? result : AuthenticateResult.Fail(Denial.Unauthorized(Explain(result.Failure)));
    }

    // The library's own messages may quote the token.
    private static string Explain(Exception? failure) => failure switch
    {
        Denial => failure.Message,
        SecurityTokenExpiredException => "The token has expired. Get a new one.",
        SecurityTokenNotYetValidException => "The token is not valid yet. Check the clocks.",
        SecurityTokenInvalidAudienceException => "The token is meant for another audience. Ask for one for this server.",
        SecurityTokenInvalidIssuerException => "The token is from another issuer than this server's authority.",
        _ => "The token is malformed, lacks an expiry, or is not signed by this server's authority.",
    };

    private static async Task<bool> HasSigningKeysAsync(HttpContext context)
    {
        var discovery = context.RequestServices.GetRequiredService<IOptionsMonitor<JwtBearerOptions>>().Get(Scheme)
            .ConfigurationManager;
        try
        {
            return discovery is not null && (await discovery.GetConfigurationAsync(context.RequestAborted)).SigningKeys.Count > 0;
        }
        catch (InvalidOperationException fault)
        {
            OidcSignIn.LogFault(context, fault);
            return false;
        }
    }
}
