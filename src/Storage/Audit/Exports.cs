using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Threading.RateLimiting;

namespace Sequential.Storage;

/// <summary>An export's lines. It holds a connection until it is disposed of.</summary>
public sealed class OpenExport(IAsyncEnumerable<Line> lines, IAsyncDisposable snapshot) : IAsyncDisposable
{
    public IAsyncEnumerable<Line> Lines => lines;

    public ValueTask DisposeAsync() => snapshot.DisposeAsync();
}

/// <summary>Streams the history of one study or of all, from one snapshot.</summary>
public sealed class Exports(Database database, TimeProvider clock) : IDisposable
{
    // Each holds a connection for as long as its reader takes, and ingestion needs the rest.
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 4, QueueLimit = 64 });

    /// <summary>Hands the export's lines to <paramref name="read"/>. Any refusal of its own comes before that.</summary>
    public async Task<Outcome<T>> ReadAsync<T>(
        string? study, bool readModel, Func<IAsyncEnumerable<Line>, Task<Outcome<T>>> read, CancellationToken cancellation)
        where T : class
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            return Refusal.Unavailable("Too many exports are waiting. Try again shortly.");
        }

        var opened = await OpenAsync(study, readModel, cancellation);
        if (opened.IsRefused)
        {
            return opened.Refusal;
        }

        await using var export = opened.Value;
        return await read(export.Lines);
    }

    /// <summary>Takes no turn, and so waits for no download. The caller must bound how many it has open.</summary>
    public async Task<Outcome<OpenExport>> OpenAsync(string? study, bool readModel, CancellationToken cancellation)
    {
        var name = study is null ? null : Name.OfStudy(study);
        if (name?.Refusal is { } refusal)
        {
            return refusal;
        }

        OpenExport? opened = null;
        var snapshot = await Snapshot.TakeAsync(database, cancellation);
        try
        {
            var header = ExportHeader.Of(clock.GetUtcNow(), name?.Value?.Spelling, readModel);
            var keys = await snapshot.KeysAsync(name?.Value?.Key, cancellation);
            keys.RemoveAll(key => key.Version is null && !readModel);
            if (header.Study is not null && keys.Count == 0)
            {
                return Refusal.UnknownStudy(header.Study);
            }

            var lines = LinesAsync(snapshot, header, keys, cancellation).Select((bytes, index) => new Line(index + 1, bytes));
            opened = new(lines, snapshot);
            return opened;
        }
        finally
        {
            if (opened is null)
            {
                await snapshot.DisposeAsync();
            }
        }
    }

    public void Dispose() => _turns.Dispose();

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> LinesAsync(
        Snapshot snapshot, ExportHeader header, List<(string Key, long? Version)> keys,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var writer = new ExportWriter();
        yield return writer.Header(header);
        foreach (var (key, streamVersion) in keys)
        {
            if (streamVersion is { } version)
            {
                // The version is the stream's own, so that events deleted from its end are missed.
                var head = new StudyHead(key, version, "");
                await foreach (var recorded in snapshot.EventsAsync(key, cancellation))
                {
                    head = head with { Study = TextOf(recorded, "study") ?? key, Hash = TextOf(recorded, "hash") ?? "" };
                    yield return writer.Event(recorded);
                }

                yield return writer.Head(head);
            }

            if (header.ReadModel == true)
            {
                yield return ExportWriter.ReadModel(await snapshot.RowsAsync(key, cancellation));
            }
        }

        yield return writer.End();
    }

    private static string? TextOf(JsonElement recorded, string member) =>
        recorded.GetProperty(member) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;
}
