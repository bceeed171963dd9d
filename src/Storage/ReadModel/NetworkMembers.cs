namespace Sequential.Storage;

/// <summary>A study that an import stored reports in.</summary>
/// <param name="Study">Its name.</param>
/// <param name="Versions">The events that began each time that it did so, latest first.</param>
public sealed record ImportedStudy(string Study, long[] Versions);

/// <summary>An open study whose cycle waits for a site.</summary>
public sealed record WaitingStudy(string Name, WaitingCycle Cycle, bool HasSignal);

/// <summary>Finds the studies that a correction or a release across the network concerns.</summary>
public sealed class NetworkMembers(Database database)
{
    /// <summary>Each study that an import stored reports in, in name order.</summary>
    /// <remarks>It reads the whole log. An index would slow every commit for the sake of a rare question.</remarks>
    public ValueTask<List<ImportedStudy>> OfImportAsync(string submission, CancellationToken cancellation)
    {
        var query = database.Command(
            """
            select headers ->> 'study', array_agg(version order by version desc) from sequential.mt_events
            where type = 'reports-received' and headers ->> 'submission' = $1 and data ->> 'id' is null
                and data ->> 'continues' is null
            group by 1 order by 1
            """,
            submission);
        query.CommandTimeout = 600;
        return query.Rows(row => new ImportedStudy(row.GetString(0), row.GetFieldValue<long[]>(1)), cancellation)
            .ToListAsync(cancellation);
    }

    /// <summary>The bytes that the longest of these studies' logs takes in the database.</summary>
    public ValueTask<long> LargestLogAsync(string[] keys, CancellationToken cancellation)
    {
        var query = database.Command(
            """
            select coalesce(max(bytes), 0) from (
                select sum(pg_column_size(data)) as bytes from sequential.mt_events
                where stream_id = any($1) group by stream_id) as logs
            """,
            [keys]);
        query.CommandTimeout = 600;
        return query.Rows(row => row.GetInt64(0), cancellation).SingleAsync(cancellation);
    }

    /// <summary>Each open study that lists any site, with those sites, dropped ones included.</summary>
    /// <param name="search">Only those with this in their name, title, product or outcome.</param>
    /// <param name="cancellation">Stops the query.</param>
    public ValueTask<List<(string Study, List<string> Sites)>> WithSitesAsync(string? search, CancellationToken cancellation) =>
        database
            .Command(
                """
                select study ->> 'study', sites
                from sequential.studies,
                    lateral (select (study -> 'sites') || coalesce(study -> 'droppedSites', '[]')) as listed (sites)
                where status <> 'closed' and sites <> '[]' and strpos(search, $1) > 0 order by key
                """,
                Folded(search))
            .Rows(row => (row.GetString(0), row.Json<List<string>>(1)), cancellation)
            .ToListAsync(cancellation);

    /// <inheritdoc cref="WithSitesAsync" path="/param"/>
    /// <remarks>It reads every row. An index on the JSON would make each week's update of a study write index entries.</remarks>
    public ValueTask<List<WaitingStudy>> WaitingAsync(string? search, CancellationToken cancellation) =>
        database
            .Command(
                """
                select study ->> 'study', study -> 'waitingCycle', status = 'signal' from sequential.studies
                where status <> 'closed' and jsonb_typeof(study -> 'waitingCycle') = 'object' and strpos(search, $1) > 0
                order by key
                """,
                Folded(search))
            .Rows(row => new WaitingStudy(row.GetString(0), row.Json<WaitingCycle>(1), row.GetBoolean(2)), cancellation)
            .ToListAsync(cancellation);

    private static string Folded(string? search) => Name.Fold(Text.Printable(search?.Trim() ?? ""));
}
