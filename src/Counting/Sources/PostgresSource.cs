using Npgsql;

namespace Sequential.Counting;

/// <summary>A PostgreSQL schema. All its tables are read in one read-only transaction, and so as of one moment.</summary>
internal sealed class PostgresSource : PatientSource
{
    private const string Catalog = """
        SELECT relname::text, format('%I.%I', nspname, relname), attname::text,
            relkind IN ('r', 'm', 'p') AND has_table_privilege(pg_class.oid, 'SELECT')
        FROM pg_class
        JOIN pg_namespace ON pg_namespace.oid = relnamespace
        JOIN pg_attribute ON attrelid = pg_class.oid AND attnum > 0 AND NOT attisdropped
        WHERE relkind IN ('r', 'm', 'p', 'v', 'f') AND coalesce(nspname = $1::text, pg_table_is_visible(pg_class.oid))
        ORDER BY 2, attnum
        """;

    private readonly NpgsqlConnection _connection;
    private readonly CancellationToken _cancellation;
    private readonly ILookup<string, Relation> _relations;

    public PostgresSource(PatientDatabase database, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _connection =
            new(new NpgsqlConnectionStringBuilder(database.ConnectionString) { CommandTimeout = 0, Pooling = false }.ToString());
        try
        {
            _connection.OpenAsync(cancellation).GetAwaiter().GetResult();
            _ = Query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL DateStyle = ISO; SET LOCAL TimeZone = 'UTC'")
                .Count();
            _relations = Query(Catalog, database.Schema ?? (object)DBNull.Value)
                .GroupBy(row => (Name: $"{row[0]}", Sql: $"{row[1]}", HasRowIds: row[3] is true), row => $"{row[2]}")
                .ToLookup(
                    table => table.Key.Name,
                    table => new Relation(table.Key.Sql, table.Key.HasRowIds, [.. table]),
                    StringComparer.OrdinalIgnoreCase);
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    /// <summary>The message of an error in the data can quote a value, so only those about access are passed on.</summary>
    public static Refusal ToRefusal(NpgsqlException fault) => fault switch
    {
        PostgresException refused when refused.SqlState[..2] is "08" or "28" or "3D" or "42" or "53" or "57" =>
            Refusal.Invalid("--data", $"PostgreSQL refused: {refused.MessageText.TrimEnd('.')}."),
        PostgresException refused => Refusal.Invalid("--data", $"PostgreSQL failed with the error code {refused.SqlState}."),
        _ => Refusal.Unavailable($"PostgreSQL cannot be reached: {fault.Message.TrimEnd('.')}. Check --data."),
    };

    public override bool Has(TableShape shape) => shape.Names.Any(_relations.Contains);

    public override SourceTable Open(TableShape shape, HeaderMap headers, Workspace workspace)
    {
        List<Relation> relations = [.. shape.Names.SelectMany(name => _relations[name])];
        if (relations is not [var relation])
        {
            var names = string.Join(" and ", relations.Select(one => Text.Quote(one.Sql)));
            throw new CountRefusedException(shape.Name, $"It could be {names}. Name a --schema that has only one.");
        }

        return new PostgresTable(shape, relation, headers.Find(shape, relation.Headers, shape.Name), this, workspace);
    }

    public IEnumerable<object?[]> Query(string sql, params IEnumerable<object> parameters)
    {
        using var command = new NpgsqlCommand(sql, _connection);
        foreach (var parameter in parameters)
        {
            command.Parameters.Add(new() { Value = parameter });
        }

        using var reader = command.ExecuteReaderAsync(_cancellation).GetAwaiter().GetResult();
        using var interruption = _cancellation.Register(command.Cancel);
        var columns = Enumerable.Range(0, reader.FieldCount).ToArray();
        while (reader.Read())
        {
            yield return Array.ConvertAll(columns, column => reader.IsDBNull(column) ? null : reader.GetValue(column));
        }
    }

    public override void Dispose()
    {
        _connection.Dispose();
        base.Dispose();
    }
}

/// <summary>A table or a view.</summary>
/// <param name="Sql">Its name as PostgreSQL itself quotes it.</param>
/// <param name="HasRowIds">Whether its rows have a <c>ctid</c> that this role may read. Those of a view have none.</param>
/// <param name="Headers">Its columns' names.</param>
internal sealed record Relation(string Sql, bool HasRowIds, IReadOnlyList<string> Headers);
