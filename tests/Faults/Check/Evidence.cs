using Npgsql;

namespace Sequential.Faults;

internal enum Fate
{
    Acknowledged,
    Refused,
    Unknown,
}

/// <summary>What was sent, and what the database and the broker hold. No silo is asked for any of it.</summary>
internal sealed record Evidence(
    Journal Journal, ILookup<string, RecordedEvent> Logs, IReadOnlySet<string> Rejected, IReadOnlyList<Signal> Signals,
    IReadOnlyList<Retraction> Retractions)
{
    public IEnumerable<RecordedEvent> Events => Logs.SelectMany(log => log);

    /// <summary>Whether every confirmed message has arrived somewhere, and every stored signal and retraction too.</summary>
    public bool IsSettled
    {
        get
        {
            var stored = Events.Select(recorded => (recorded.Study, recorded.Submission)).ToHashSet();
            var published = Signals.Select(signal => signal.HeadHash).ToHashSet();
            return Events.Where(IsSignal).All(recorded => published.Contains(recorded.Hash))
                && Events.Where(IsRetraction).All(recorded => Retractions.Any(one => one.HeadHash == recorded.Hash))
                && Journal.Submissions.Values.Where(sent => sent.Confirmed && !Rejected.Contains(sent.Body))
                    .CountBy(sent => (sent.Study, sent.Id)).All(id => id.Value == 1 && stored.Contains(id.Key));
        }
    }

    public static async Task<Evidence> ReadAsync(Stage stage, NpgsqlConnection connection, CancellationToken cancellation)
    {
        await using var query = new NpgsqlCommand(
            $"select {EventLog.Columns}, stream_id from sequential.mt_events where type <> 'tombstone' order by version",
            connection);
        await using var rows = await query.ExecuteReaderAsync(cancellation);
        List<(string Stream, RecordedEvent Event)> events = [];
        while (await rows.ReadAsync(cancellation))
        {
            events.Add((rows.GetString(rows.FieldCount - 1), EventLog.ToEvent(rows)));
        }

        return new(
            stage.Journal,
            events.ToLookup(row => row.Stream, row => row.Event, StringComparer.OrdinalIgnoreCase),
            stage.Mailbox.Rejected,
            stage.Mailbox.Signals,
            stage.Mailbox.Retractions);
    }

    public static bool IsSignal(RecordedEvent recorded) =>
        recorded.Read() is LookTaken { Look.Decision: Decision.Signal } or ReportsWithdrawn { Replayed.Raises: true };

    public static bool IsRetraction(RecordedEvent recorded) => recorded.Read() is ReportsWithdrawn { Replayed.Retracts: true };

    /// <summary>The looks that were in force at a version.</summary>
    public List<Look> Looks(string study, long version = long.MaxValue) => Logs[study].Where(next => next.Version <= version)
        .Select(next => next.Read()).Aggregate(new List<Look>(), StudyHistory.LooksAfter);

    public IEnumerable<T> Facts<T>(string study) => Logs[study].Select(recorded => recorded.Read()).OfType<T>();

    /// <summary>The broker's confirm is a promise that the message will be stored or else rejected.</summary>
    public Fate FateOf(Sent sent) =>
        sent.RefusedOverHttp || Rejected.Contains(sent.Body) ? Fate.Refused
        : sent.HasReceipt || sent.Confirmed ? Fate.Acknowledged
        : Fate.Unknown;
}
