using System.Net;

namespace Sequential.Platform.Tests;

/// <summary>Passes requests on to a server, but answers the first POST with 503 after the server has applied it.</summary>
internal sealed class DoubtfulProxy : IAsyncDisposable
{
    private readonly HttpListener _listener = new();
    private readonly HttpClient _server;
    private readonly Task _serving;
    private bool _doubted;

    public DoubtfulProxy(HttpClient server)
    {
        _server = server;
        _listener.Prefixes.Add(Url);
        _listener.Start();
        _serving = ServeAsync();
    }

    public string Url { get; } = $"http://127.0.0.1:{FreePort.Next()}/";

    public async ValueTask DisposeAsync()
    {
        _listener.Close();
        await _serving.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task ServeAsync()
    {
        while (_listener.IsListening)
        {
            var context = await _listener.GetContextAsync();
            await PassOnAsync(context.Request, context.Response);
        }
    }

    private async Task PassOnAsync(HttpListenerRequest asked, HttpListenerResponse response)
    {
        using var request = new HttpRequestMessage(new(asked.HttpMethod), asked.RawUrl);
        request.Headers.TryAddWithoutValidation("Authorization", asked.Headers["Authorization"]);
        request.Content = asked.HasEntityBody ? new StreamContent(asked.InputStream) : null;
        request.Content?.Headers.Add("Content-Type", asked.ContentType);
        using var answer = await _server.SendAsync(request);

        var doubt = asked.HttpMethod == "POST" && !_doubted;
        _doubted |= doubt;
        response.StatusCode = (int)(doubt ? HttpStatusCode.ServiceUnavailable : answer.StatusCode);
        response.AddHeader("Retry-After", "1");
        var body = doubt ? """{"title":"Try again"}"""u8.ToArray() : await answer.Content.ReadAsByteArrayAsync();
        response.Close(body, willBlock: true);
    }
}
