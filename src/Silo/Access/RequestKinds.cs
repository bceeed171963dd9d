using Microsoft.AspNetCore.Http;

namespace Sequential.Silo;

internal static class RequestKinds
{
    public static bool IsWrite(this HttpRequest request) =>
        !(HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || HttpMethods.IsOptions(request.Method));

    public static bool IsScrape(this HttpRequest request) => request.Path.StartsWithSegments("/metrics");
}
