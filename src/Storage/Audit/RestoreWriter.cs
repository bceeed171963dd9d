using System.Text.Json;
using Marten.Services;
using Npgsql;

namespace Sequential.Storage;

/// <summary>Writes a verified export by the same statements as live commits, a megabyte at a time.</summary>
internal sealed class RestoreWriter(Database database, ReleaseLevel level, NpgsqlTransaction transaction)
{
    private const int BatchBytes = 1024 * 1024;

    private readonly List<(string Key, StudyEvent Fact, RecordedEvent Recorded)> _events = [];
    private readonly List<ListedRows> _studies = [];
    private readonly List<ListedRows> _signals = [];

    /// <exception cref="UnstorableException">The transaction must be rolled back.</exception>
    public async Task WriteAsync(IAsyncEnumerable<Line> lines, CancellationToken cancellation)
    {
        StudyLog? log = null;
        var bytes = 0L;
        await foreach (var line in lines.Skip(1))
        {
            var json = JsonElement.Parse(line.Bytes.Span);
            if (!ExportMark.Is(json))
            {
                var recorded = json.Deserialize<RecordedEvent>(StrictJson.Stored)!;
                var fact = recorded.Read();
                if (!CanBeStored(fact, recorded))
                {
                    const string Reason = "It is not written as a server writes it, and would lose its hash if it were stored.";
                    throw new UnstorableException(new Finding(recorded.Study, recorded.Version, line.Number, Reason).ToString());
                }

                await RequireAsync(EventTypes.LevelOf(fact));
                log = StudyLog.Read(log, recorded);
                _events.Add((Name.Parse(recorded.Study).Key, fact, recorded));
            }
            else if (json.TryGetProperty("protocol", out var ofProtocol))
            {
                await RequireAsync(Release.Third);
                await ProtocolLog.TryInsertAsync(transaction, ofProtocol);
            }
            else if (log is not null)
            {
                _studies.Add(ListedRows.Of(log));
                _signals.AddRange(log.Signals.IsEmpty ? [] : [_studies[^1] with { Study = null }]);
                log = null;
            }

            bytes += line.Bytes.Length;
            if (bytes >= BatchBytes)
            {
                await SaveAsync([], cancellation);
                bytes = 0;
            }
        }

        await SaveAsync(_signals, cancellation);
    }

    // What is stored is the event as this version writes it, and PostgreSQL's JSON holds no NUL.
    private static bool CanBeStored(StudyEvent fact, RecordedEvent recorded)
    {
        var stored = recorded with { Data = JsonSerializer.SerializeToElement(fact, fact.GetType(), StrictJson.Stored) };
        var freeText = $"{recorded.By}{recorded.Submission}{(fact as ReportsReceived)?.Digest}";
        return Chain.HashOf(stored) == recorded.Hash && !freeText.Contains('\0', StringComparison.Ordinal);
    }

    private async Task RequireAsync(int release)
    {
        if (await level.RequireAsync(release) is { } upgrading)
        {
            throw new UnstorableException(upgrading.ToString());
        }
    }

    private async Task SaveAsync(List<ListedRows> signals, CancellationToken cancellation)
    {
        var options = SessionOptions.ForTransaction(transaction);
        options.Timeout = 600;
        await using var session = database.Store.LightweightSession(options);
        foreach (var study in _events.GroupBy(next => next.Key, next => (next.Fact, next.Recorded)))
        {
            session.Append(study.Key, [.. study]);
        }

        ReadModel.WriteStudies(session, _studies);
        ReadModel.WriteSignals(session, signals);
        await session.SaveChangesAsync(cancellation);
        _events.Clear();
        _studies.Clear();
    }

    public sealed class UnstorableException(string message) : Exception(message);
}
