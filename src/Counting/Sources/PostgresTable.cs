namespace Sequential.Counting;

/// <summary>A table in PostgreSQL, from which only the needed columns of the wanted rows are fetched.</summary>
internal sealed class PostgresTable(
    TableShape shape, Relation relation, Dictionary<ColumnShape, int> positions, PostgresSource database, Workspace workspace)
    : SourceTable(shape)
{
    public override IReadOnlyCollection<ColumnShape> Columns { get; } = [.. shape.Columns.Where(positions.ContainsKey)];

    public override void Survey() => workspace.Append("found_values", database.Query(SurveyOf(Select())));

    public override void Read(string statement)
    {
        var texts = string.Join(", ", Columns.Select(column => $"CAST({column.Sql} AS VARCHAR)"));
        var where = WhereWanted((column, index) => $"CAST({column.Sql} AS VARCHAR) = ANY(${index + 1})");
        var wanted = Columns.Where(column => column.Wanted is not null)
            .Select(object (column) => workspace.Values<string>($"FROM {column.Wanted}").ToArray())
            .ToList();
        workspace.Execute($"CREATE TABLE incoming ({string.Join(", ", Columns.Select(column => $"{column.Sql} VARCHAR"))})");
        workspace.Append("incoming", database.Query($"SELECT {texts} FROM ({Select()}) AS rows {where}", wanted));
        workspace.Execute($"{statement}; DROP TABLE incoming");
    }

    public override string Locate(ColumnShape column, string value)
    {
        var row = relation.HasRowIds ? "'the row whose ctid is ' || ctid" : "'row ' || row_number() OVER ()";
        var found =
            database.Query($"SELECT place FROM ({Select($", {row} AS place")}) AS rows WHERE {HasValue(column)} LIMIT 1", value);
        return string.Join(", ", [Shape.Name, $"column {column.Headers[0]}", .. found.Select(place => $"{place[0]}")]);
    }

    /// <summary>The columns under their own names. Their headers come from PostgreSQL's catalog.</summary>
    private string Select(string more = "")
    {
        var columns = Columns.Select(column =>
            $"\"{relation.Headers[positions[column]].Replace("\"", "\"\"", StringComparison.Ordinal)}\" AS {column.Sql}");
        return $"SELECT {string.Join(", ", columns)}{more} FROM {relation.Sql}";
    }
}
