using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;

namespace Sequential.Cli;

/// <summary>Calls the HTTP API, and turns whatever goes wrong into a <see cref="Failure"/> with the right exit code.</summary>
internal sealed class ServerClient : IDisposable
{
    private readonly HttpClient _http;
    private readonly string _address;

    public ServerClient(string address, string? apiKey, CancellationToken cancellation)
    {
        if (!Uri.TryCreate(address.TrimEnd('/') + "/api/v1/", UriKind.Absolute, out var api)
            || api.Scheme is not ("http" or "https"))
        {
            throw Failure.Refused($"--server: {Text.Quote(address)} is not an address such as http://127.0.0.1:5280.");
        }

        if (apiKey is not null && (!Ascii.IsValid(apiKey) || apiKey.Any(char.IsControl)))
        {
            throw Failure.Refused("SEQUENTIAL_API_KEY holds characters that no key has.");
        }

        // A redirect would turn a POST into a GET, and a proxy has no business with loopback.
        var handler = new SocketsHttpHandler
        {
            ConnectTimeout = TimeSpan.FromSeconds(10),
            AllowAutoRedirect = false,
            UseProxy = !api.IsLoopback,
        };
        _http = new(handler) { BaseAddress = api, Timeout = TimeSpan.FromMinutes(10) };
        _http.DefaultRequestHeaders.Authorization = apiKey is null ? null : new("Bearer", apiKey);
        _address = api.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        Cancellation = cancellation;
    }

    public CancellationToken Cancellation { get; }

    /// <summary>For an upload of any size. Call it before the first request.</summary>
    public void WaitWithoutLimit() => _http.Timeout = Timeout.InfiniteTimeSpan;

    public Task<T> GetAsync<T>(Route route) => SendAsync(new(HttpMethod.Get, route.Url), ReadJsonAsync<T>);

    public Task<T> PostAsync<T>(Route route, object body) => SendJsonAsync<T>(HttpMethod.Post, route, body);

    public Task<T> PutAsync<T>(Route route, object body) => SendJsonAsync<T>(HttpMethod.Put, route, body);

    /// <summary>Every item of a paged list.</summary>
    public async Task<List<T>> ListAsync<T>(Route route)
    {
        List<T> items = [];
        Page<T>? page = null;
        do
        {
            page = await GetAsync<Page<T>>(route.With("pageSize", 1_000).With("after", page?.Next));
            items.AddRange(page.Items);
        }
        while (page is { Next: not null, Items.Count: > 0 });
        return items;
    }

    /// <summary>Sends a file, and follows the import's progress to its result.</summary>
    public async Task<T> UploadAsync<T>(Route route, string path)
    {
        await using var file = await UserFiles.OpenTableAsync(path, Cancellation);
        var content = new StreamContent(file);
        content.Headers.ContentDisposition = path == "-" ? null : new("attachment") { FileNameStar = Path.GetFileName(path) };
        return await FollowAsync<T>(route, content, path);
    }

    /// <summary>
    /// Posts, and follows the work's progress to its result. Problems' lines are those of <paramref name="file"/>.
    /// </summary>
    public async Task<T> FollowAsync<T>(Route route, HttpContent? content, string? file)
    {
        using var bar = new ProgressBar();
        var request = new HttpRequestMessage(HttpMethod.Post, route.Url) { Content = content };
        request.Headers.Accept.Add(new("text/event-stream"));

        // So that a refusal is heard before the upload, not as a broken pipe in the middle of it.
        request.Headers.ExpectContinue = true;

        // A new process is slow to learn how to read the result, and can do that while the server works.
        _ = Task.Run(() => SequentialJson.Options.GetTypeInfo(typeof(T)));
        return await SendAsync(request, async body =>
        {
            await foreach (var next in SseParser.Create(body, (_, data) => data.ToArray()).EnumerateAsync(Cancellation))
            {
                switch (next.EventType)
                {
                    case "progress":
                        new ImportProgressBar(bar).Report(Parse<ImportProgress>(next.Data));
                        break;
                    case "problem":
                        throw Parse<Details>(next.Data).ToFailure(file);
                    case "result":
                        return Parse<T>(next.Data);
                }
            }

            throw new IOException("The answer broke off.");
        });
    }

    /// <summary>Sends a request, and hands the body of a successful answer to <paramref name="read"/> as it arrives.</summary>
    public async Task<T> SendAsync<T>(HttpRequestMessage request, Func<Stream, Task<T>> read)
    {
        try
        {
            using (request)
            {
                using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
                if (!response.IsSuccessStatusCode)
                {
                    throw await FailureAsync(response);
                }

                return await read(await response.Content.ReadAsStreamAsync(Cancellation));
            }
        }
        catch (Exception fault) when (fault is HttpRequestException or IOException or TaskCanceledException
            && !Cancellation.IsCancellationRequested)
        {
            var neverSent = (fault as HttpRequestException)?.HttpRequestError
                is HttpRequestError.ConnectionError or HttpRequestError.NameResolutionError;
            var cause = fault.GetBaseException().Message;
            throw new Failure(ExitCode.Unreachable, [$"The server at {_address} cannot be reached: {cause}"])
            {
                Advice = neverSent
                    ? "Start one with 'sequential serve', or name yours with --server."
                    : "It may or may not have been done. Run it again once the server is back: no report counts twice.",
            };
        }
        catch (JsonException)
        {
            throw new Failure(ExitCode.Unreachable, [$"What answers at {_address} is not a Sequential server."]);
        }
    }

    public void Dispose() => _http.Dispose();

    private Task<T> SendJsonAsync<T>(HttpMethod method, Route route, object body) => SendAsync(
        new(method, route.Url) { Content = JsonContent.Create(body, options: SequentialJson.Options) }, ReadJsonAsync<T>);

    private static T Parse<T>(ReadOnlySpan<byte> json) =>
        JsonSerializer.Deserialize<T>(json, SequentialJson.Options) ?? throw new JsonException();

    private async Task<T> ReadJsonAsync<T>(Stream body) =>
        await JsonSerializer.DeserializeAsync<T>(body, SequentialJson.Options, Cancellation) ?? throw new JsonException();

    private async Task<Failure> FailureAsync(HttpResponseMessage response)
    {
        if (response.Content.Headers.ContentType?.MediaType == "application/problem+json")
        {
            return Parse<Details>(await response.Content.ReadAsByteArrayAsync(Cancellation)).ToFailure(null);
        }

        var status = $"{(int)response.StatusCode} {response.ReasonPhrase}";
        return new(ExitCode.Unreachable, [$"The server at {_address} answered {status}."]);
    }

    private sealed record Details(HttpStatusCode Status, string? Title, string? Detail, IReadOnlyList<Problem>? Problems)
    {
        public Failure ToFailure(string? file)
        {
            var kind = Status switch
            {
                HttpStatusCode.BadRequest => RefusalKind.Invalid,
                HttpStatusCode.NotFound => RefusalKind.NotFound,
                HttpStatusCode.Conflict => RefusalKind.Conflict,
                HttpStatusCode.RequestEntityTooLarge => RefusalKind.TooLarge,
                _ => RefusalKind.Unavailable,
            };
            return new Refusal(kind, Problems ?? [new("", Detail ?? Title ?? Status.ToString())]).ToFailure(file);
        }
    }
}
