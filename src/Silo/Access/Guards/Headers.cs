using Microsoft.AspNetCore.HttpOverrides;

namespace Sequential.Silo;

internal static class Headers
{
    /// <summary>Takes the client's address and scheme from the listed proxies, and from nobody else.</summary>
    public static void UseTrustedProxies(this WebApplication app)
    {
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var network in app.Services.GetRequiredService<AccessSettings>().ProxyNetworks())
        {
            options.KnownIPNetworks.Add(network);
        }

        // With empty lists the middleware would believe everyone.
        if (options.KnownIPNetworks.Count > 0)
        {
            app.UseForwardedHeaders(options);
        }
    }

    /// <summary>Set last, so that error answers have them too. An answer keeps its own caching and content policy.</summary>
    public static void UseSecurityHeaders(this WebApplication app) => app.Use((context, next) =>
    {
        context.Response.OnStarting(AddSecurityHeaders, context.Response.Headers);
        return next(context);
    });

    private static Task AddSecurityHeaders(object state)
    {
        var headers = (IHeaderDictionary)state;
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers["Referrer-Policy"] = "same-origin";
        headers.TryAdd("Cache-Control", "no-store");
        headers.TryAdd("Content-Security-Policy", "default-src 'self'; base-uri 'none'; frame-ancestors 'none'");
        return Task.CompletedTask;
    }
}
