using Microsoft.AspNetCore.Http.Features;

namespace Sequential.Silo;

internal static class StudyNames
{
    /// <summary>
    /// Makes <c>{study}</c> the name that the client escaped. Kestrel decodes all of a path except %2F, so from its version
    /// the studies <c>a/b</c> and <c>a%2Fb</c> cannot be told apart.
    /// </summary>
    public static void UseStudyNames(this WebApplication app) => app.Use((context, next) =>
    {
        if (context.Request.RouteValues["study"] is string routed && routed.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            context.Request.RouteValues["study"] = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget
                .Split('?')[0].Split('/').Select(Uri.UnescapeDataString)
                .FirstOrDefault(
                    name => name.Replace("/", "%2F", StringComparison.Ordinal).Equals(routed, StringComparison.OrdinalIgnoreCase),
                    routed);
        }

        return next(context);
    });
}
