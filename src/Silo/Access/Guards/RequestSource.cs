namespace Sequential.Silo;

/// <summary>Turns requests away for where they come from, whoever they claim to be.</summary>
internal static class RequestSource
{
    private static readonly string[] ProxyHeaders =
        ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Original-For", "X-Real-IP"];

    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var credentials = context.RequestServices.GetRequiredService<Credentials>();
        if (IsCrossSiteWrite(context.Request))
        {
            await Denial.Forbidden("A page of another site may not change anything here.").WriteAsync(context);
            return;
        }

        if (NotLocal(context) is { } why && !await credentials.AreRequiredAsync(context))
        {
            await Denial.Forbidden(
                $"{why} Until it has credentials, the server serves only its own machine, as localhost or 127.0.0.1. "
                + "Set access up there with 'sequential keys create NAME --role admin'.").WriteAsync(context);
            return;
        }

        await next(context);
    }

    public static string? NotLocal(HttpContext context)
    {
        if (!Addresses.IsLoopback(context.Connection.RemoteIpAddress))
        {
            return "This request comes from another machine.";
        }

        // A hostile page can have its own name resolve to 127.0.0.1, but cannot change the Host that the browser sends.
        if (!Addresses.IsLoopback(context.Request.Host.Host))
        {
            return "This request's Host header names another machine.";
        }

        return Array.Exists(ProxyHeaders, context.Request.Headers.ContainsKey) ? "This request came through a proxy." : null;
    }

    /// <summary>Browsers send at least one of these headers with every write, and other clients send neither.</summary>
    private static bool IsCrossSiteWrite(HttpRequest request)
    {
        if (!request.IsWrite())
        {
            return false;
        }

        if (request.Headers["Sec-Fetch-Site"].ToString() is { Length: > 0 } site)
        {
            return site is not ("same-origin" or "none");
        }

        return request.Headers.Origin.ToString() is { Length: > 0 } origin
            && !string.Equals(origin.Split("://", 2)[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase);
    }
}
