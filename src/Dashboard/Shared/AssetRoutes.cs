namespace Sequential.Dashboard;

internal static class AssetRoutes
{
    /// <summary>In a rolling upgrade a node is asked for another version's file. It gives its own, but not to be kept.</summary>
    public static void MapAssets(this IEndpointRouteBuilder pages)
    {
        foreach (var asset in new[] { Asset.Styles, Asset.Script, Asset.PrintScript, Asset.Icon })
        {
            pages.MapGet($"/assets/{{hash}}/{asset.Name}", (HttpContext context) =>
            {
                context.Response.Headers.CacheControl =
                    context.Request.Path == asset.Url ? "public, max-age=31536000, immutable" : "no-store";
                return TypedResults.Bytes(asset.Bytes, asset.Type);
            }).AllowAnonymous().ShortCircuit();
        }
    }
}
