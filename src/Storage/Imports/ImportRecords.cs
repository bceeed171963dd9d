using System.Globalization;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The list of imports: who sent each, how far it got, and whether it was withdrawn.</summary>
/// <remarks>
/// No study's decision rests on it, and a node of an earlier release that overlooks it misreads nothing. So it waits for no
/// release level.
/// </remarks>
public sealed class ImportRecords(Database database)
{
    /// <summary>A node that dies leaves its import running. The logs say how far it got.</summary>
    private const string NoteThoseThatStopped = $"""
        update sequential.imports set state = 'stopped', stored = (
            select count(*) from unnest(unfinished) as key
            where 'reports-received' = (
                select type from sequential.mt_events
                where stream_id = key and (type = 'reports-withdrawn'
                    or (type = 'reports-received' and headers ->> 'submission' = '{SubmissionRules.ImportPrefix}' || imports.id))
                order by version desc limit 1))
        where state = 'running' and not sequential.is_held(turn)
        """;

    /// <summary>Newest first.</summary>
    public async Task<Page<ImportRecord>> ListAsync(int skipped, int size, CancellationToken cancellation)
    {
        await database.Command(NoteThoseThatStopped).RunAsync(cancellation);
        var records = await database
            .Command(
                """
                select id, state, file, sent_by, started_at, studies, stored, withdrawn_at, withdrawn_by, withdrawal_reason
                from sequential.imports order by started_at desc, id offset $1 limit $2
                """,
                skipped, size + 1)
            .Rows(ToRecord, cancellation).ToListAsync(cancellation);
        var next = records.Count > size ? (skipped + size).ToString(CultureInfo.InvariantCulture) : null;
        return new([.. records.Take(size)], next);
    }

    public ValueTask<int> CountAsync(CancellationToken cancellation) => database
        .Command("select count(*)::int from sequential.imports")
        .Rows(row => row.GetInt32(0), cancellation).SingleAsync(cancellation);

    /// <summary>Call it before the first study is stored. A file that is sent again takes over its earlier record.</summary>
    /// <returns>False if the turn has been lost, and with it the right to store.</returns>
    public async Task<bool> BeginAsync(string id, string? file, string by, IReadOnlyList<string> studyKeys, Turn turn) =>
        await database.DurablyAsync(
            """
            insert into sequential.imports (id, state, file, sent_by, studies, unfinished, turn)
            select $1, 'running', $2, $3, cardinality($4::text[]), $4, $5 where sequential.is_held($5)
            on conflict (id) do update set
                (state, file, sent_by, started_at, studies, stored, unfinished, turn)
                    = ('running', coalesce($2, imports.file), $3, now(), excluded.studies, 0, $4, $5),
                (withdrawn_at, withdrawn_by, withdrawal_reason) = (null, null, null)
            returning id
            """,
            [id, file, by, studyKeys.ToArray(), turn.Number], _ => true) is [_];

    /// <inheritdoc cref="BeginAsync" path="/returns"/>
    public async Task<bool> NoteProgressAsync(string id, int stored, Turn turn) => await database
        .Command(
            "update sequential.imports set stored = $2 where id = $1 and turn = $3 and sequential.is_held($3)",
            id, stored, turn.Number)
        .RunAsync() == 1;

    /// <inheritdoc cref="BeginAsync" path="/returns"/>
    public async Task<bool> FinishAsync(string id, Turn turn) => await database.DurablyAsync(
        """
        update sequential.imports set (state, stored, unfinished) = ('stored', studies, null)
        where id = $1 and turn = $2 and sequential.is_held($2) returning id
        """,
        [id, turn.Number], _ => true) is [_];

    /// <summary>The keys of an import's studies if it never finished, and else none.</summary>
    public ValueTask<List<string>> UnfinishedAsync(string id, CancellationToken cancellation) => database
        .Command("select unnest(unfinished) from sequential.imports where id = $1", id)
        .Rows(row => row.GetString(0), cancellation).ToListAsync(cancellation);

    public async Task BeginWithdrawalAsync(string id, string by, string reason)
    {
        await database.Command(NoteThoseThatStopped).RunAsync();
        await database.DurablyAsync(
            """
            update sequential.imports set (state, withdrawn_at, withdrawn_by, withdrawal_reason)
                = ('partly-withdrawn', now(), $2, $3)
            where id = $1 and state <> 'withdrawn'
            """,
            [id, by, reason], _ => true);
    }

    public Task FinishWithdrawalAsync(string id) => database.DurablyAsync(
        "update sequential.imports set (state, unfinished) = ('withdrawn', null) where id = $1", [id], _ => true);

    private static ImportRecord ToRecord(NpgsqlDataReader row) => new(
        Id: row.GetString(0),
        State: Words.Parse<ImportState>(row.GetString(1)) ?? throw new InvalidDataException("An import's state is unknown."),
        File: row.IsDBNull(2) ? null : row.GetString(2),
        By: row.GetString(3),
        At: row.GetFieldValue<DateTimeOffset>(4),
        Studies: row.GetInt32(5),
        Stored: row.GetInt32(6))
    {
        WithdrawnAt = row.GetFieldValue<DateTimeOffset?>(7),
        WithdrawnBy = row.IsDBNull(8) ? null : row.GetString(8),
        WithdrawalReason = row.IsDBNull(9) ? null : row.GetString(9),
    };
}
