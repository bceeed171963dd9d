namespace Sequential.Reads;

/// <summary>Stands for some rows of the read model, and changes whenever any of them does.</summary>
public sealed record ListStamp(long Studies, decimal Writes)
{
    internal static ListStamp Of(IEnumerable<(Study Study, long Writes)> rows) =>
        new(rows.Count(), rows.Sum(row => (decimal)row.Writes));
}

/// <summary>The studies as the read model lists them now.</summary>
public sealed class StudyLists(Database database)
{
    /// <summary>A number that changes whenever a row is written.</summary>
    private const string Writes = "version + xmin::text::bigint";

    internal ValueTask<Study?> FindAsync(string key, CancellationToken cancellation) => database
        .Command("select study from sequential.studies where key = $1", key)
        .Rows(row => row.Listed(0), cancellation).FirstOrDefaultAsync(cancellation);

    /// <summary>Those of these studies that are registered, in the order given.</summary>
    public ValueTask<List<Study>> NamedAsync(IReadOnlyList<string> names, CancellationToken cancellation) => database
        .Command(
            """
            select study from unnest($1) with ordinality as wanted (name, place)
            join sequential.studies on key = name collate "C" order by place
            """,
            [names.Select(Name.Fold).ToArray()])
        .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);

    /// <summary>The studies whose keys start with <paramref name="prefix"/>.</summary>
    internal ValueTask<List<Study>> UnderAsync(string prefix, CancellationToken cancellation) => database
        .Command("select study from sequential.studies where key >= $1 and key < $1 || chr(1114111)", prefix)
        .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);

    public ValueTask<ListStamp> StampAsync(CancellationToken cancellation) => database
        .Command($"select count(*), coalesce(sum({Writes}), 0) from sequential.studies")
        .Rows(row => new ListStamp(row.GetInt64(0), row.GetDecimal(1)), cancellation).SingleAsync(cancellation);

    /// <summary>Every study, less its lists, which a ranking does not need.</summary>
    public ValueTask<List<(Study Study, long Writes)>> InBriefAsync(CancellationToken cancellation) => database
        .Command(
            $$"""
            select study - '{sites,baselineRates,waitingFor,corrections,title,atSignal}'::text[], {{Writes}}
            from sequential.studies
            """)
        .Rows(row => (row.Listed(0), row.GetInt64(1)), cancellation).ToListAsync(cancellation);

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
            .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);
        return studies.Count > pageSize ? new(studies[..pageSize], Cursor.Of(studies[pageSize - 1].Name)) : new(studies, null);
    }
}
