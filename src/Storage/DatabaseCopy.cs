using System.Globalization;
using Npgsql;

namespace Sequential.Storage;

/// <summary>Copies a database that nobody is using into an empty one, which may be of another PostgreSQL version.</summary>
public static class DatabaseCopy
{
    private const string Tables = """
        select format('%I.%I', table_schema, table_name), string_agg(quote_ident(column_name), ', ' order by column_name)
        from information_schema.tables join information_schema.columns using (table_catalog, table_schema, table_name)
        where table_type = 'BASE TABLE' and table_schema not in ('pg_catalog', 'information_schema') group by 1 order by 1
        """;

    private const string Sequences = """
        select format('select setval(%L, %s)', format('%I.%I', schemaname, sequencename), last_value)
        from pg_sequences where last_value is not null
        """;

    /// <summary>
    /// Both need a superuser. The copy gets the same steps of the schema, so that later ones still run on its data.
    /// </summary>
    /// <returns>How many rows there are.</returns>
    /// <exception cref="InvalidDataException">
    /// The source has a table that this release does not know, or the copy differs.
    /// </exception>
    public static async Task<long> RunAsync(Database source, Database target, CancellationToken cancellation)
    {
        await Migrations.ApplyAsFarAsAsync(source, target, cancellation);
        var tables = await TablesAsync(source, cancellation);
        if (tables.Except(await TablesAsync(target, cancellation)).FirstOrDefault() is ({ } unknown, _))
        {
            throw new InvalidDataException($"The table {unknown} is not one of this release's. Use the release that made it.");
        }

        await using var from = await source.Connections.OpenConnectionAsync(cancellation);
        await using var to = await target.Connections.OpenConnectionAsync(cancellation);

        // This turns off triggers and foreign keys, so that tables can be filled in any order.
        await ScalarAsync(to, "set session_replication_role = replica", cancellation);
        var rows = 0L;
        foreach (var (table, columns) in tables)
        {
            await ScalarAsync(to, $"delete from {table}", cancellation);
            await CopyAsync(from, to, $"{table} ({columns})", cancellation);
            rows += await CompareAsync(from, to, table, columns, cancellation);
        }

        await foreach (var setting in source.Command(Sequences).Rows(row => row.GetString(0), cancellation))
        {
            await ScalarAsync(to, setting, cancellation);
        }

        await ScalarAsync(to, "analyze", cancellation);
        return rows;
    }

    private static ValueTask<List<(string Name, string Columns)>> TablesAsync(
        Database database, CancellationToken cancellation) =>
        database.Command(Tables).Rows(row => (row.GetString(0), row.GetString(1)), cancellation).ToListAsync(cancellation);

    /// <returns>How many rows both have.</returns>
    private static async Task<long> CompareAsync(
        NpgsqlConnection from, NpgsqlConnection to, string table, string columns, CancellationToken cancellation)
    {
        var countAndDigest =
            $"select concat(count(*), ' ', sum(('x' || left(md5(row({columns})::text), 15))::bit(60)::bigint)) from {table}";
        var both = await Task.WhenAll(
            ScalarAsync(from, countAndDigest, cancellation), ScalarAsync(to, countAndDigest, cancellation));
        if (both is not [string original, string copy] || original != copy)
        {
            throw new InvalidDataException($"The copy of {table} differs from it.");
        }

        return long.Parse(original.Split(' ')[0], CultureInfo.InvariantCulture);
    }

    // As text, which is the same in every version.
    private static async Task CopyAsync(NpgsqlConnection from, NpgsqlConnection to, string table, CancellationToken cancellation)
    {
        using var reader = await from.BeginTextExportAsync($"copy {table} to stdout", cancellation);
        await using var writer = await to.BeginTextImportAsync($"copy {table} from stdin", cancellation);
        var buffer = new char[1 << 16];
        while (await reader.ReadAsync(buffer, cancellation) is > 0 and var count)
        {
            await writer.WriteAsync(buffer.AsMemory(0, count), cancellation);
        }
    }

    private static async Task<object?> ScalarAsync(NpgsqlConnection connection, string sql, CancellationToken cancellation)
    {
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return await command.ExecuteScalarAsync(cancellation);
    }
}
