using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Sequential.Silo;

/// <summary>The default scheme. It picks the credential that counts for a request, and words each 401 and 403.</summary>
internal sealed class CallerHandler(
    Credentials credentials, IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string KeyHeader = "X-Api-Key";

    private const string Bearer = "Bearer ";

    private string? Secret
    {
        get
        {
            if (Request.Headers[KeyHeader].ToString() is { Length: > 0 } key)
            {
                return key;
            }

            var header = Request.Headers.Authorization.ToString();
            return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..].Trim() : null;
        }
    }

    public static AuthenticateResult Admit(ClaimsPrincipal caller) => AuthenticateResult.Success(new(caller, Callers.Scheme));

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        if (!await credentials.AreRequiredAsync(Context, presented: KeySecret.HasForm(Secret ?? "")))
        {
            // RequestSource has turned away whatever did not come from this machine.
            return Admit(Callers.Principal(Callers.Local, [Role.Admin]));
        }

        if (Secret is { } secret)
        {
            return await credentials.CheckAsync(Context, secret);
        }

        // A form's token names its caller. Were the session counted here, signing in in one tab would spoil the other's form.
        if (Request.Path == Callers.SignInPath)
        {
            return AuthenticateResult.NoResult();
        }

        // A browser adds its cookie to any request, and the API has no antiforgery tokens.
        return Request.IsForPrograms() && Request.IsWrite()
            ? AuthenticateResult.NoResult()
            : await Context.AuthenticateAsync(Sessions.Scheme);
    }

    protected override async Task HandleChallengeAsync(AuthenticationProperties properties)
    {
        if ((await HandleAuthenticateOnceAsync()).Failure is Denial denial)
        {
            await denial.WriteAsync(Context);
        }
        else if (Request.IsForPrograms() || Context.GetEndpoint() is not RouteEndpoint)
        {
            await Denial.Unauthorized(
                "Send an API key or a token in the header 'Authorization: Bearer ...'. The sequential tool sends "
                + "SEQUENTIAL_API_KEY. An admin makes keys with 'sequential keys create'.").WriteAsync(Context);
        }
        else
        {
            Response.Redirect(SignInRoutes.AddressFor(Request));
        }
    }

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties)
    {
        var needed = Roles.Needed(Context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty)
            .Where(role => !Context.User.Has(role)).Select(role => role.Word()).ToList();
        var held = Context.User.FindAll(ClaimTypes.Role).Select(role => role.Value).DefaultIfEmpty("no role");
        return Denial.Forbidden(needed is [_, ..]
            ? $"This needs the role {string.Join(" and ", needed)}, and {Context.Caller()} has {string.Join(" and ", held)}. "
                + "Ask an admin for it."
            : "This route names no role, so it is closed to everyone.").WriteAsync(Context);
    }
}
