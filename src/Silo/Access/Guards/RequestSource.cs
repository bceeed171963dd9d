namespace Sequential.Silo;

/// <summary>Turns requests away for where they come from, whoever they claim to be.</summary>
internal static class RequestSource
{
    private static readonly string[] ProxyHeaders =
        ["Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Original-For", "X-Real-IP"];

    public static async Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var credentials = context.RequestServices.GetRequiredService<Credentials>();
        var fault = IsCrossSiteWrite(context.Request) ? "A page of another site may not change anything here."
            : NotLocal(context) is { } why && !await credentials.AreRequiredAsync(context)
                ? $"{why} Until it has credentials, the server serves only its own machine, as localhost or 127.0.0.1. "
                    + "Set access up there with 'sequential keys create NAME --role admin'."
                : null;
        await (fault is null ? next(context) : Denial.Forbidden(fault).WriteAsync(context));
    }

    public static string? NotLocal(HttpContext context) =>
        !Addresses.IsLoopback(context.Connection.RemoteIpAddress) ? "This request comes from another machine."

        // A hostile page can have its own name resolve to 127.0.0.1, but cannot change the Host that the browser sends.
        : !Addresses.IsLoopback(context.Request.Host.Host) ? "This request's Host header names another machine."
        : Array.Exists(ProxyHeaders, context.Request.Headers.ContainsKey) ? "This request came through a proxy."
        : null;

    /// <summary>Browsers send at least one of these headers with every write, and other clients send neither.</summary>
    private static bool IsCrossSiteWrite(HttpRequest request) => request.IsWrite()
        && $"{request.Headers["Sec-Fetch-Site"]}" switch
        {
            "same-origin" or "none" => false,
            "" => request.Headers.Origin.ToString() is { Length: > 0 } origin
                && !string.Equals(origin.Split("://", 2)[^1], request.Host.Value, StringComparison.OrdinalIgnoreCase),
            _ => true,
        };
}
