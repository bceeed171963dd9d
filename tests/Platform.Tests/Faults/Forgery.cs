using System.Text.Json;
using Npgsql;
using Sequential.Faults;

namespace Sequential.Platform.Tests;

/// <summary>Changes a finished run's database as its owner could, in a transaction that is never committed.</summary>
internal sealed class Forgery(Stage stage, NpgsqlConnection connection, Evidence honest) : IAsyncDisposable
{
    public Evidence Honest => honest;

    public static async Task<Forgery> BeginAsync(Stage stage)
    {
        var connection = await stage.Database.OpenConnectionAsync();
        var forgery = new Forgery(stage, connection, await Evidence.ReadAsync(stage, connection, default));
        await forgery.RunAsync("begin; set local session_replication_role = replica");
        return forgery;
    }

    /// <summary>A study that only the queue fed, with or without a signal.</summary>
    public string Study(bool signalled) =>
        honest.Journal.QueueOnly.Order().First(study => honest.Logs[study].Any(Evidence.IsSignal) == signalled);

    /// <summary>What was sent for each of a study's stored submissions, in their order.</summary>
    public List<Submission> History(string study)
    {
        var byId = honest.Journal.Submissions.Values.Where(sent => sent.Study == study).ToLookup(sent => sent.Id);
        var books = new Books(honest.Journal.Studies[study]);
        List<Submission> history = [];
        foreach (var stored in honest.Facts<ReportsReceived>(study))
        {
            var sent = byId[stored.Id!].First(candidate => books.Records(stored, candidate));
            books.Enter(sent);
            history.Add(sent.Submission);
        }

        return history;
    }

    /// <summary>Gives a study the log that these submissions would have made, with every look and hash worked out anew.</summary>
    public async Task RewriteAsync(string study, IEnumerable<Submission> history, Func<StudyEvent, StudyEvent>? alter = null)
    {
        var (state, head) = StudyLog.Read(null, honest.Logs[study].First());
        await RunAsync("delete from sequential.mt_events where stream_id = $1 and version > 1", study);
        foreach (var submission in history)
        {
            var change = Decider.Decide(state with { Submissions = [] }, new SubmitReports(submission)).Value!.Change;
            var events = change.Events.Select(alter ?? (fact => fact));
            foreach (var recorded in Chain.Append(head, study, events, new("amqp", head.At, submission.Id!)))
            {
                await InsertAsync(recorded);
                head = Head.Of(recorded);
            }

            state = change.State;
        }
    }

    public async Task RunAsync(string statement, params object[] values)
    {
        await using var command = new NpgsqlCommand(statement, connection);
        command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
        await command.ExecuteNonQueryAsync();
    }

    /// <summary>The kinds of violation that the checker finds now.</summary>
    public async Task<HashSet<Breach>> CheckAsync(Func<Evidence, Evidence>? alter = null)
    {
        var evidence = await Evidence.ReadAsync(stage, connection, default);
        return [.. new Checker(alter?.Invoke(evidence) ?? evidence, default).Check().Select(violation => violation.Breach)];
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();

    private Task InsertAsync(RecordedEvent recorded) => RunAsync(
        """
        insert into sequential.mt_events (seq_id, id, stream_id, version, type, data, headers)
        select nextval('sequential.mt_events_sequence'), gen_random_uuid(), $1, $2, $3, event -> 'data', event - 'data'
        from cast($4::text as jsonb) as event
        """,
        recorded.Study, recorded.Version, recorded.Type, JsonSerializer.Serialize(recorded, StrictJson.Stored));
}
