using System.Security.Claims;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Sequential.Contracts;

namespace Sequential.Silo;

/// <summary>Access control's table of contents.</summary>
internal static class Access
{
    private const string Local = "local";

    public static void AddAccess(this IServiceCollection services) => services
        .AddAuthorization(Roles.AddPolicies)
        .AddWebEncoders()
        .AddAuthenticationCore(schemes => schemes.AddScheme<LocalHandler>(schemes.DefaultScheme = Local, null));

    public static void UseAccess(this WebApplication app) => app.UseAuthentication().UseAuthorization();

    private sealed class LocalHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder)
        : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
    {
        protected override Task<AuthenticateResult> HandleAuthenticateAsync()
        {
            var identity = new ClaimsIdentity([new(ClaimTypes.Name, Local), new(ClaimTypes.Role, Role.Admin.Word())], Local);
            return Task.FromResult(AuthenticateResult.Success(new(new(identity), Local)));
        }
    }
}
