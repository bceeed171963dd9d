using Microsoft.AspNetCore.Http;

namespace Sequential.Silo;

internal static class Callers
{
    /// <summary>The identity that events record.</summary>
    public static string Caller(this HttpContext context) => context.User.Identity?.Name ?? "local";
}
