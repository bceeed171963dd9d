namespace Sequential.Reads;

/// <summary>The studies of one product and outcome: how many they are, and the most urgent of them.</summary>
public sealed record GridCell(long Row, long Column, int Studies, Study First);

/// <summary>A window on the grid of products by outcomes. Its outcomes are those that its products have.</summary>
public sealed record GridWindow(Slice Products, Slice Outcomes, IReadOnlyList<GridCell> Cells);

/// <summary>Reads a window of the grid, with the products and outcomes that most need attention first.</summary>
public sealed class GridQuery(Database database)
{
    private const int Products = 15, Outcomes = 10;

    // Window functions, because a prepared statement's generic plan would join the rows to their products in nested loops.
    private static readonly string Sql = $"""
        with named as materialized (
            select key, {StudyFilter.ProductSql} as product, {StudyFilter.OutcomeSql} as outcome, {Triage.AttentionSql} as need
            from sequential.studies where {StudyFilter.Sql}
        ), by_product as (
            select *, dense_rank() over (order by urgency, product) as y
            from (select *, min(need) over (partition by product) as urgency from named where product <> '' and outcome <> '') s
        ), strip as (
            select key, outcome, need, y, height, min(need) over (partition by outcome) as urgency
            from (select *, max(y) over () as height from by_product) s
            where (y - 1) / {Products} = least($6 - 1, (height - 1) / {Products})
        ), by_outcome as (
            select *, max(x) over () as width from (select *, dense_rank() over (order by urgency, outcome) as x from strip) s
        )
        select distinct on (y, x) y, x, count(*) over (partition by y, x)::int, study, height::int, width::int
        from by_outcome join sequential.studies using (key)
        where (x - 1) / {Outcomes} = least($7 - 1, (width - 1) / {Outcomes})
        order by y, x, need, {Triage.NearnessSql} desc, key
        """;

    public async Task<GridWindow> ReadAsync(StudyFilter filter, int productPage, int outcomePage, CancellationToken cancellation)
    {
        var rows = await database.Command(Sql, [.. filter.Values, productPage, outcomePage])
            .Rows(
                row => (
                    Cell: new GridCell(row.GetInt64(0), row.GetInt64(1), row.GetInt32(2), row.Listed(3)),
                    Height: row.GetInt32(4),
                    Width: row.GetInt32(5)),
                cancellation)
            .ToListAsync(cancellation);
        var (_, height, width) = rows.FirstOrDefault();
        return new(new(height, Products, productPage), new(width, Outcomes, outcomePage), rows.ConvertAll(row => row.Cell));
    }
}
