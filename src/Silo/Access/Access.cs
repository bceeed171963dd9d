using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Sequential.Silo;

/// <summary>Access control's table of contents.</summary>
internal static class Access
{
    /// <exception cref="StartupException">A setting is wrong.</exception>
    public static void AddAccess(this WebApplicationBuilder builder)
    {
        var settings = AccessSettings.From(builder.Configuration);
        builder.AddAddresses();
        builder.AddLimits(settings);
        builder.Services.TryAddSingleton(TimeProvider.System);
        builder.Services
            .AddSingleton(settings)
            .AddSingleton<KeyStore>()
            .AddSingleton<KeyCache>()
            .AddSingleton<Credentials>()
            .AddAuthorization(Roles.AddPolicies)
            .AddAuthentication(Callers.Scheme)
            .AddScheme<AuthenticationSchemeOptions, CallerHandler>(Callers.Scheme, null)
            .AddSessions(settings)
            .AddOidc(settings.Oidc);
    }

    /// <summary>Adds routing too. A route marked <c>ShortCircuit()</c> is answered there, before any check.</summary>
    public static void UseAccess(this WebApplication app)
    {
        app.UseTrustedProxies();
        app.UseRouting();
        app.Use(RequestSource.CheckAsync);
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.UseAntiforgery();
    }

    /// <summary>Call it after the migrations, and before the server listens.</summary>
    /// <exception cref="StartupException">The server would be open to other machines.</exception>
    public static async Task PrepareAccessAsync(this WebApplication app, CancellationToken cancellation)
    {
        if (!await app.Services.GetRequiredService<Credentials>().AreRequiredAsync())
        {
            Addresses.RequireLoopback(app.Configuration);
        }

        await SessionKeyRing.EnsureKeyAsync(app.Services, cancellation);
    }
}
