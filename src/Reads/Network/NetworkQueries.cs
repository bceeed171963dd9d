using System.Text.Json;
using Npgsql;

namespace Sequential.Reads;

/// <summary>Sorts, pages and counts the read model in SQL. It needs no index, so it adds nothing to a commit.</summary>
public sealed class NetworkQueries(Database database, TimeProvider clock)
{
    /// <param name="most">The signals, and the studies near their threshold, to list.</param>
    /// <param name="byEvidence">The signals' names, strongest first. Any that it lacks are new, and come before them.</param>
    /// <param name="cancellation">Stops the queries.</param>
    public async Task<NetworkOverview> OverviewAsync(int most, IReadOnlyList<string> byEvidence, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();

        // As a map, since the planner can turn a join with so long a list into nested loops.
        var places = byEvidence.Index().ToDictionary(one => Name.Parse(one.Item).Key, one => one.Index);
        var counts = await database
            .Command($"select {Triage.AttentionSql}, count(*)::int from sequential.studies group by 1")
            .Rows(row => ((Attention)row.GetInt32(0), row.GetInt32(1)), cancellation).ToListAsync(cancellation);
        var signals = await database
            .Command(
                $"""
                select study, at from sequential.signals join sequential.studies using (key)
                where {Triage.AttentionSql} <= {Attention.UnderReview:D}
                    or at > $1 and {Triage.AttentionSql} <> {Attention.ControlSignal:D}
                order by {Triage.AttentionSql}, $3::jsonb -> key nulls first, at desc, key limit $2
                """,
                now - NetworkOverview.NewFor, most, JsonSerializer.Serialize(places))
            .Rows(Listed, cancellation).ToListAsync(cancellation);
        var near = await database
            .Command(
                $"""
                select study from sequential.studies where {Triage.AttentionSql} = {Attention.Near:D}
                order by {Triage.NearnessSql} desc, key limit $1
                """,
                most)
            .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);

        // A late site holds the same periods of many studies, so few of these lists differ.
        var waits = await database
            .Command(
                """
                select study -> 'waitingFor', count(*)::int from sequential.studies
                where status <> 'closed' and study -> 'waitingFor' <> '[]' group by 1
                """)
            .Rows(row => (row.Json<IReadOnlyList<HeldPeriod>>(0), row.GetInt32(1)), cancellation).ToListAsync(cancellation);

        var cycles = await database
            .Command(
                """
                select study -> 'waitingCycle', count(*)::int from sequential.studies
                where status <> 'closed' and study -> 'waitingCycle' is not null group by 1
                """)
            .Rows(row => new HeldCycle(row.Json<WaitingCycle>(0), row.GetInt32(1)), cancellation).ToListAsync(cancellation);

        // These are all that could be contradicted. The rule itself is applied once, in C#.
        var suspects = await database
            .Command(
                """
                select study from sequential.studies
                where status = 'completed' and ((study -> 'progress')::float8 < 1 or study -> 'wouldSignalIn' is not null)
                    or status <> 'closed' and (study -> 'signalHolds' = 'false'
                        or substring(study #>> '{lastLook,period}' from '^[0-9]{4}') > $1
                        or substring(study #>> '{waitingFor,-1,period}' from '^[0-9]{4}') > $1)
                order by key
                """,
                $"{now.Year + 1}")
            .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);
        return new(now, counts.ToDictionary(), signals, near, LateSite.Of(waits))
        {
            Contradicted = NetworkOverview.ContradictedOf(suspects, now),
            HeldCycles = HeldCycle.Of(cycles),
        };
    }

    public ValueTask<int> CountAsync(StudyFilter filter, CancellationToken cancellation) => database
        .Command($"select count(*)::int from sequential.studies where {StudyFilter.Sql}", filter.Values)
        .Rows(row => row.GetInt32(0), cancellation).SingleAsync(cancellation);

    /// <summary>Names ascend, numbers descend and the most urgent comes first, unless <paramref name="reverse"/>.</summary>
    public ValueTask<List<ListedStudy>> ListAsync(
        StudyFilter filter, StudyOrder order, bool reverse, Slice? slice, CancellationToken cancellation) => database
        .Command(
            $"""
            select study, at
            from unnest(array(
                select key from sequential.studies where {StudyFilter.Sql}
                order by {OrderSql(order, reverse ? "desc" : "asc", reverse ? "asc" : "desc")}, key offset $6 limit $7
            )) with ordinality as page (key, place)
            join sequential.studies using (key) left join sequential.signals using (key)
            order by place
            """,
            [.. filter.Values, slice?.Skipped ?? 0, slice?.Size ?? int.MaxValue])
        .Rows(Listed, cancellation).ToListAsync(cancellation);

    private static ListedStudy Listed(NpgsqlDataReader row) =>
        new(row.Listed(0), row.IsDBNull(1) ? null : row.GetFieldValue<DateTimeOffset>(1));

    private static string OrderSql(StudyOrder order, string up, string down) => order switch
    {
        StudyOrder.Status => $"{Triage.AttentionSql} {up}, {Triage.NearnessSql} {down}",
        StudyOrder.Study => $"key {up}",
        StudyOrder.Product => $"nullif({StudyFilter.ProductSql}, '') {up} nulls last",
        StudyOrder.Outcome => $"nullif({StudyFilter.OutcomeSql}, '') {up} nulls last",
        StudyOrder.Llr => $"{Triage.NearnessSql} {down}",

        // An RR that is null is infinite if its interval has a lower end, and otherwise undefined.
        StudyOrder.Rr => $$"""
            coalesce((study ->> 'rr')::float8, case when study #>> '{lastLook,rrLower}' is not null then 'infinity'::float8 end)
            {{down}} nulls last
            """,
        _ => $"(study -> '{order.Word()}')::numeric {down}",
    };
}
