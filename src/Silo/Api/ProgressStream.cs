using System.Net.ServerSentEvents;
using System.Text.Json;

namespace Sequential.Silo;

/// <summary>
/// For a client that accepts <c>text/event-stream</c>: <c>progress</c> events while an import runs, and then one
/// <c>result</c> or one <c>problem</c>. The status is 200 either way, since it is sent first.
/// </summary>
internal sealed class ProgressStream(HttpContext context) : IProgress<ImportProgress>
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(250);

    private readonly Lock _lock = new();
    private ImportProgress _latest = new("reading", 0, 0);

    public static ProgressStream? IfAsked(HttpContext context) =>
        context.Request.GetTypedHeaders().Accept.Any(type => type.MediaType == "text/event-stream") ? new(context) : null;

    public void Report(ImportProgress value)
    {
        lock (_lock)
        {
            _latest = value;
        }
    }

    public async Task<IResult> FollowAsync<T>(Task<Outcome<T>> running)
        where T : class
    {
        try
        {
            await TypedResults.ServerSentEvents(ProgressWhile(running)).ExecuteAsync(context);
            var outcome = Unavailable.For(running.Exception?.InnerException) is { } unavailable ? unavailable : await running;
            await (outcome.IsRefused ? EndAsync("problem", outcome.Refusal.ToDetails()) : EndAsync("result", outcome.Value));
            return TypedResults.Empty;
        }
        finally
        {
            // If the client has gone, the import is being cancelled, and still needs its file until it has stopped.
            await ((Task)running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async IAsyncEnumerable<SseItem<string>> ProgressWhile(Task running)
    {
        while (await Task.WhenAny(running, Task.Delay(Interval)) != running)
        {
            yield return new(JsonSerializer.Serialize(Latest(), SequentialJson.Options), "progress");
        }
    }

    // The library would copy the event whole, into pooled buffers that stay: 500 MB for the result of 100,000 studies.
    private async Task EndAsync<T>(string name, T value)
    {
        await context.Response.WriteAsync($"event: {name}\ndata: ", context.RequestAborted);
        await JsonSerializer.SerializeAsync(context.Response.Body, value, SequentialJson.Options, context.RequestAborted);
        await context.Response.WriteAsync("\n\n", context.RequestAborted);
    }

    private ImportProgress Latest()
    {
        lock (_lock)
        {
            return _latest;
        }
    }
}
