using Npgsql;
using Sequential.Statistics;

namespace Sequential.Storage;

/// <summary>What a restore left in the server.</summary>
/// <param name="Studies">The export's studies.</param>
/// <param name="Events">Its events.</param>
/// <param name="Signals">Its signals.</param>
/// <param name="Duplicate">Whether the server held exactly this history already, so that nothing was written.</param>
public sealed record Restored(long Studies, long Events, long Signals, bool Duplicate);

/// <summary>Verifies an export, and then writes all of it into an empty server in one transaction.</summary>
public sealed class Restore(Database database, ReleaseLevel level)
{
    /// <param name="export">It is read twice, so it must be able to seek.</param>
    /// <param name="progress">Takes the stage, and the share of it that is done.</param>
    /// <param name="cancellation">Abandons the restore, leaving nothing.</param>
    public async Task<Outcome<Restored>> RunAsync(Stream export, Action<string, double> progress, CancellationToken cancellation)
    {
        using var check = new ExportCheck(new(), new SolveOptions { SingleThreaded = true, CancellationToken = cancellation });
        var verdict = await check.RunAsync(Lines("verifying"));
        if (verdict.Value is not { Ok: true } verified)
        {
            return verdict.Refusal ?? Refusal.Invalid([.. verdict.Value!.Problems.Select(fault => new Problem("", $"{fault}"))]);
        }

        var restored = new Restored(verified.Studies, verified.Events, verified.Signals, Duplicate: false);
        try
        {
            return await database.DurablyAsync(WriteAsync, cancellation);
        }
        catch (RestoreWriter.UnstorableException unstorable)
        {
            return Refusal.Invalid("", unstorable.Message);
        }

        async Task<Outcome<Restored>> WriteAsync(NpgsqlTransaction transaction)
        {
            // Registrations wait, so that the server stays empty until the commit. Reads go on, and see nothing yet.
            var connection = transaction.Connection!;
            await ExecuteAsync(connection, "lock table sequential.mt_streams in share row exclusive mode", cancellation);
            await ExecuteAsync(connection, "lock table sequential.protocol_events in share row exclusive mode", cancellation);
            if (await HeadHashesAsync(connection, cancellation) is { Count: > 0 } held)
            {
                var sent = check.Heads.Select(head => head.Hash).Concat(check.ProtocolHeads.Select(head => head.Hash));
                return held.Order(StringComparer.Ordinal).SequenceEqual(sent.Order(StringComparer.Ordinal))
                    ? restored with { Duplicate = true }
                    : Refusal.Conflict(
                        "",
                        $"This server has a history of its own ({Wording.Count(held.Count, "log")}). "
                        + "An export can be restored only into an empty one.");
            }

            await ExecuteAsync(
                connection,
                "delete from sequential.studies; delete from sequential.signals; delete from sequential.retractions",
                cancellation);
            await new RestoreWriter(database, level, transaction).WriteAsync(Lines("writing"), cancellation);
            await ExecuteAsync(connection, "select sequential.list_imports_from_logs()", cancellation);
            return restored;
        }

        IAsyncEnumerable<Line> Lines(string stage)
        {
            export.Position = 0;
            var length = (double)export.Length;
            return Line.ReadAllAsync(export, cancellation).Select(line =>
            {
                progress(stage, export.Position / length);
                return line;
            });
        }
    }

    private static async Task ExecuteAsync(NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 600 };
        await command.ExecuteNonQueryAsync(cancellation);
    }

    private static ValueTask<List<string>> HeadHashesAsync(NpgsqlConnection connection, CancellationToken cancellation) =>
        new NpgsqlCommand(
            $"""
            select coalesce(events.headers ->> 'hash', '') from sequential.mt_streams as streams
            left join sequential.mt_events as events on (events.stream_id, events.version) = (streams.id, streams.version)
            where streams.id <> '{Name.ReservedKey}'
            union all (select distinct on (key) hash from sequential.protocol_events order by key, number desc)
            """,
            connection)
        .Rows(row => row.GetString(0), cancellation).ToListAsync(cancellation);
}
