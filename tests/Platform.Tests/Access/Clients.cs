using System.Net;

namespace Sequential.Platform.Tests;

internal static class Clients
{
    public const string AdminKey = "an-admin-key-for-tests-0123456789abcdef";

    /// <summary>Keeps cookies, and follows no redirect.</summary>
    public static HttpClient Of(string url, string? key = null) =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, Expect100ContinueTimeout = Eventually.Patience })
        {
            BaseAddress = new($"{url}/api/v1/"),
            DefaultRequestHeaders = { Authorization = key is null ? null : new("Bearer", key) },
        };

    /// <param name="http">The client to change.</param>
    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public static HttpClient With(this HttpClient http, params string[] headers)
    {
        foreach (var header in headers.Select(header => header.Split(": ")))
        {
            http.DefaultRequestHeaders.Add(header[0], header[1]);
        }

        return http;
    }

    /// <summary>Gives the new key.</summary>
    public static async Task<string> CreateKeyAsync(this HttpClient admin, string name, string role, string more = "")
    {
        var created = await admin.PostAsync("keys", $$"""{"name": "{{name}}", "roles": ["{{role}}"]{{more}}}""");
        Assert.Equal(HttpStatusCode.Created, created.Status);
        return $"{created["key"]}";
    }

    public static async Task<string> CallerAsync(this HttpClient http, string url = "caller")
    {
        var answer = await http.AskAsync(url);
        Assert.Equal(HttpStatusCode.OK, answer.Status);
        return $"{answer["caller"]}";
    }

    public static void Is(this Answer answer, HttpStatusCode status, string detail)
    {
        Assert.Equal(
            (status, "application/problem+json"), (answer.Status, answer.Response.Content.Headers.ContentType?.MediaType));
        Assert.Contains(detail, $"{answer["detail"]}", StringComparison.Ordinal);
    }
}
