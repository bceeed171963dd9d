using Microsoft.AspNetCore.Http.Features;

namespace Sequential.Silo;

/// <summary>Reads a body strictly. ASP.NET Core's binding would ignore a misspelt field, and would not name a bad one.</summary>
internal static class JsonBody
{
    public const int MaxBytes = JsonInput.MaxBytes;

    public static async Task<IResult> WithBodyAsync<T>(
        this HttpRequest request, Func<T, Task<IResult>> handle, T? whenEmpty = null)
        where T : class
    {
        request.LimitBody(MaxBytes);
        using var bytes = new MemoryStream();
        await request.Body.CopyToAsync(bytes, request.HttpContext.RequestAborted);
        var body = bytes.Length == 0 && whenEmpty is not null
            ? whenEmpty
            : JsonInput.Read<T>(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return body.IsRefused ? body.Refusal.ToResult() : await handle(body.Value);
    }

    /// <summary>
    /// Kestrel then refuses a longer body with 413: at once if its length is declared, and otherwise as it comes.
    /// </summary>
    public static void LimitBody(this HttpRequest request, long bytes)
    {
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit)
        {
            limit.MaxRequestBodySize = bytes;
        }
    }
}
