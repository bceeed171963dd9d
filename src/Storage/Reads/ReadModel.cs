using System.Text.Json;
using Marten;

namespace Sequential.Storage;

/// <summary>Every study's present standing, so that lists need no grain and no replay.</summary>
public sealed class ReadModel(Database database)
{
    public const int LargestPage = 1_000;

    /// <summary>Adds the studies' rows to a transaction. A row never gives way to one of an earlier version.</summary>
    internal static void WriteStudies(IDocumentSession session, IReadOnlyList<ListedRows> listed)
    {
        var studies = listed.Select(rows => rows.Study!).ToList();
        session.QueueSqlCommand(
            """
            insert into sequential.studies (key, version, status, search, updated_at, study)
            select key, version, status, search, updated_at::timestamptz, convert_from(study, 'utf8')::jsonb
            from unnest(?, ?, ?, ?, ?, ?) as next (key, version, status, search, updated_at, study)
            on conflict (key) do update
            set (version, status, search, updated_at, study)
                = (excluded.version, excluded.status, excluded.search, excluded.updated_at, excluded.study)
            where excluded.version >= studies.version
            """,
            listed.Select(rows => rows.Key).ToArray(),
            studies.Select(row => row.Version).ToArray(),
            studies.Select(row => row.Status).ToArray(),
            studies.Select(row => row.Search).ToArray(),
            studies.Select(row => UtcTime.Format(row.UpdatedAt)).ToArray(),
            studies.Select(row => JsonSerializer.SerializeToUtf8Bytes(row.Study, StrictJson.Stored)).ToArray());
    }

    internal ValueTask<Study?> FindAsync(string key, CancellationToken cancellation) => database
        .Command("select study from sequential.studies where key = $1", key)
        .Rows(row => row.Json<Study>(0), cancellation).FirstOrDefaultAsync(cancellation);

    /// <summary>Changes whenever any study's row does.</summary>
    public ValueTask<(long Studies, decimal Writes)> StampAsync(CancellationToken cancellation) => database
        .Command("select count(*), coalesce(sum(version + xmin::text::bigint), 0) from sequential.studies")
        .Rows(row => (row.GetInt64(0), row.GetDecimal(1)), cancellation).SingleAsync(cancellation);

    /// <summary>Every study, less its lists, which a ranking does not need.</summary>
    public ValueTask<List<Study>> InBriefAsync(CancellationToken cancellation) => database
        .Command("select study - '{sites,baselineRates,waitingFor,corrections,title,atSignal}'::text[] from sequential.studies")
        .Rows(row => row.Json<Study>(0), cancellation).ToListAsync(cancellation);

    /// <summary>Studies in name order, after the one whose name is <paramref name="after"/>.</summary>
    public async Task<Page<Study>> StudiesAsync(
        StudyStatus? status, string? search, Name? after, int pageSize, CancellationToken cancellation)
    {
        // The status is one of four fixed words, and as a literal it lets the planner choose its index.
        var studies = await database
            .Command(
                $"""
                select study from sequential.studies
                where key > $1 and strpos(search, $2) > 0 {(status is { } only ? $"and status = '{only.Word()}'" : "")}
                order by key limit $3
                """,
                after?.Key ?? "", Name.Fold(search?.Trim() ?? ""), pageSize + 1)
            .Rows(row => row.Json<Study>(0), cancellation).ToListAsync(cancellation);
        return studies.Count > pageSize ? new(studies[..pageSize], Cursor.Of(studies[pageSize - 1].Name)) : new(studies, null);
    }
}
