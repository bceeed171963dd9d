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

/// <summary>Streams the history of one study, of one protocol or of all, from one snapshot.</summary>
public sealed class Exports(Database database, TimeProvider clock) : IDisposable
{
    // Each holds a connection for as long as its reader takes, and ingestion needs the rest.
    private readonly ConcurrencyLimiter _turns = new(new() { PermitLimit = 4, QueueLimit = 64 });

    /// <summary>Reads the export of one study, or with null that of everything.</summary>
    public Task<Outcome<T>> ReadAsync<T>(
        string? study, bool readModel, Func<IAsyncEnumerable<Line>, Task<Outcome<T>>> read, CancellationToken cancellation)
        where T : class => ReadAsync(new ExportScope { Study = study }, readModel, read, cancellation);

    /// <summary>Hands the export's lines to <paramref name="read"/>. Any refusal of its own comes before that.</summary>
    public async Task<Outcome<T>> ReadAsync<T>(
        ExportScope scope, bool readModel, Func<IAsyncEnumerable<Line>, Task<Outcome<T>>> read, CancellationToken cancellation)
        where T : class
    {
        using var turn = await _turns.AcquireAsync(1, cancellation);
        if (!turn.IsAcquired)
        {
            return Refusal.Unavailable("Too many exports are waiting. Try again shortly.");
        }

        var opened = await OpenAsync(scope, readModel, cancellation);
        if (opened.IsRefused)
        {
            return opened.Refusal;
        }

        await using var export = opened.Value;
        return await read(export.Lines);
    }

    /// <summary>Takes no turn, and so waits for no download. The caller must bound how many it has open.</summary>
    public async Task<Outcome<OpenExport>> OpenAsync(ExportScope scope, bool readModel, CancellationToken cancellation)
    {
        var study = scope.Study is null ? null : Name.OfStudy(scope.Study);
        if (study?.Refusal is { } refusal)
        {
            return refusal;
        }

        Name? protocol = null;
        if (scope.Protocol is not null && !Name.TryParse(scope.Protocol, out protocol, out var fault))
        {
            return Refusal.Invalid("protocol", fault);
        }

        OpenExport? opened = null;
        var snapshot = await Snapshot.TakeAsync(database, cancellation);
        try
        {
            var contents = await ContentsAsync(snapshot, study?.Value, protocol, readModel, cancellation);
            if (contents.IsRefused)
            {
                return contents.Refusal;
            }

            var lines = LinesAsync(snapshot, contents.Value, cancellation).Select((bytes, index) => new Line(index + 1, bytes));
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

    private async Task<Outcome<Contents>> ContentsAsync(
        Snapshot snapshot, Name? study, Name? protocol, bool readModel, CancellationToken cancellation)
    {
        var header = ExportHeader.Of(clock.GetUtcNow(), study?.Spelling, readModel);
        var keys = await snapshot.KeysAsync(study?.Key, cancellation);
        keys.RemoveAll(key => key.Version is null && !readModel);
        if (study is not null)
        {
            return keys.Count == 0 ? Refusal.UnknownStudy(study.Spelling) : new Contents(header, [], keys);
        }

        var protocols = await snapshot.ProtocolsAsync(protocol?.Key, cancellation).ToListAsync(cancellation);
        if (protocols.Count == 0)
        {
            return protocol is null ? new Contents(header, [], keys) : Refusal.UnknownProtocol(protocol.Spelling);
        }

        if (protocol is not null)
        {
            var named = protocols.SelectMany(one => ProtocolEvent.Read(one).Content?.Studies ?? []).Select(Name.Fold).ToHashSet();
            keys.RemoveAll(key => !named.Contains(key.Key));
        }

        return new Contents(header.WithProtocols(protocol?.Spelling), protocols, keys);
    }

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> LinesAsync(
        Snapshot snapshot, Contents contents, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var (header, protocols, keys) = contents;
        using var writer = new ExportWriter();
        yield return writer.Header(header);
        foreach (var recorded in protocols)
        {
            yield return writer.Protocol(recorded);
        }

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

    /// <summary>What an export will hold. A key's version is null if it has rows but no log.</summary>
    private sealed record Contents(ExportHeader Header, List<JsonElement> Protocols, List<(string Key, long? Version)> Keys);
}
