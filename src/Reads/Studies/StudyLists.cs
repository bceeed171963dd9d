namespace Sequential.Reads;

/// <summary>The studies as the read model lists them now.</summary>
public sealed class StudyLists(Database database)
{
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
