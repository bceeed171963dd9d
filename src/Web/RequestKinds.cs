namespace Sequential.Web;

public static class RequestKinds
{
    public static bool IsWrite(this HttpRequest request) =>
        !(HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method) || HttpMethods.IsOptions(request.Method));

    public static bool IsForPrograms(this HttpRequest request) =>
        request.Path.StartsWithSegments("/api") || request.Path.StartsWithSegments("/openapi") || request.IsScrape();

    public static bool IsScrape(this HttpRequest request) => request.Path.StartsWithSegments("/metrics");
}
