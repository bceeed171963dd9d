using System.Net;
using System.Text;
using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>An answer as plain JSON, so that tests pin the names on the wire.</summary>
internal sealed record Answer(HttpStatusCode Status, JsonElement Json, HttpResponseMessage Response)
{
    public JsonElement this[string name] => Json.GetProperty(name);

    /// <summary>The fields that a problem names.</summary>
    public string[] Fields => [.. this["errors"].EnumerateObject().Select(error => error.Name)];

    public T As<T>() => Status is HttpStatusCode.OK or HttpStatusCode.Created
        ? Json.Deserialize<T>(SequentialJson.Options)!
        : throw new InvalidOperationException($"{Status}: {Json}");
}

internal static class Requests
{
    public static Task<Answer> AskAsync(this HttpClient http, string url) => http.AskAsync(HttpMethod.Get, url, null);

    public static Task<Answer> PutAsync(this HttpClient http, string url, string json) =>
        http.AskAsync(HttpMethod.Put, url, json);

    public static Task<Answer> PostAsync(this HttpClient http, string url, string body, string type = "application/json") =>
        http.AskAsync(HttpMethod.Post, url, body, type);

    public static async Task<Answer> AskAsync(
        this HttpClient http, HttpMethod method, string url, string? body, string type = "application/json")
    {
        using var request = new HttpRequestMessage(method, url)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, type),
        };
        request.Headers.ExpectContinue = body?.Length > 1_000_000;
        var response = await http.SendAsync(request);
        var bytes = await response.Content.ReadAsByteArrayAsync();
        return new(response.StatusCode, bytes.Length == 0 ? default : JsonElement.Parse(bytes), response);
    }
}
