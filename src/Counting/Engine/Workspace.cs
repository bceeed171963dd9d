using DuckDB.NET.Data;

namespace Sequential.Counting;

/// <summary>A DuckDB database for one run. It downloads nothing, and can open only the files that it was given.</summary>
/// <remarks>Users' values reach it as rows and variables, and never as SQL.</remarks>
internal sealed class Workspace : IDisposable
{
    private const long MemoryForEachThread = 192L << 20;

    private readonly DuckDBConnection _connection =
        new("DataSource=:memory:;autoinstall_known_extensions=false;autoload_known_extensions=false");

    private readonly CancellationToken _cancellation;

    /// <param name="folder">A folder that it may read and write, and where it puts what does not fit in memory.</param>
    /// <param name="files">The files elsewhere that it may read.</param>
    /// <param name="memory">In bytes, for the whole process.</param>
    /// <param name="cancellation">Interrupts the statement that is running.</param>
    public Workspace(string folder, IEnumerable<string> files, long memory, CancellationToken cancellation)
    {
        _cancellation = cancellation;
        _connection.Open();

        // The engine's limit covers its tables and sorts, so a part is left for the rest of the process.
        var limit = memory * 7 / 10;
        Configure("memory_limit", FormattableString.Invariant($"{limit}B"));
        Configure("threads", Math.Clamp(limit / MemoryForEachThread, 1, Environment.ProcessorCount));
        Configure("temp_directory", Path.Combine(folder, "spill"));
        Configure("allowed_directories", new List<string> { folder, AsPattern(folder) });
        Configure(
            "allowed_paths", files.SelectMany(file => (string[])[file, AsPattern(file)]).Append(folder).Distinct().ToList());
        Execute("SET TimeZone = 'UTC'; SET preserve_insertion_order = false");
        Execute("SET enable_external_access = false; SET lock_configuration = true");
    }

    /// <summary>DuckDB takes every path for a pattern. This one matches only its own file.</summary>
    public static string AsPattern(string path) =>
        string.Concat(path.Select(sign => sign is '[' or '*' or '?' ? $"[{sign}]" : $"{sign}"));

    /// <summary>The text of one of the files under Sql/.</summary>
    public static string Sql(string name)
    {
        using var text = new StreamReader(
            typeof(Workspace).Assembly.GetManifestResourceStream(name)
                ?? throw new ArgumentException($"No {name}.sql.", nameof(name)));
        return text.ReadToEnd();
    }

    public void Run(string step) => Execute(Sql(step));

    public void Execute(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        using var interruption = _cancellation.Register(command.Cancel);
        command.ExecuteNonQuery();
    }

    /// <summary>Sets what <c>getvariable</c> gives.</summary>
    public void Set(string variable, object? value) => Execute($"SET VARIABLE \"{variable}\" = $1", value);

    /// <summary>The rows of a query, after the names of its columns.</summary>
    public IEnumerable<object?[]> Table(string sql, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        using var interruption = _cancellation.Register(command.Cancel);
        using var reader = command.ExecuteReader();
        var columns = Enumerable.Range(0, reader.FieldCount).ToArray();
        yield return Array.ConvertAll<int, object?>(columns, reader.GetName);
        while (reader.Read())
        {
            _cancellation.ThrowIfCancellationRequested();
            yield return Array.ConvertAll(columns, column => reader.IsDBNull(column) ? null : reader.GetValue(column));
        }
    }

    public List<object?[]> Rows(string sql, params object?[] parameters) => [.. Table(sql, parameters).Skip(1)];

    /// <summary>The first column of a query, without its nulls.</summary>
    public List<T> Values<T>(string sql, params object?[] parameters) =>
        [.. Rows(sql, parameters).Select(row => row[0]).OfType<T>()];

    public long Count(string table) => Values<long>($"SELECT count(*) FROM {table}")[0];

    public void Append(string table, IEnumerable<object?[]> rows)
    {
        using var appender = _connection.CreateAppender(table);
        foreach (var cells in rows)
        {
            _cancellation.ThrowIfCancellationRequested();
            var row = appender.CreateRow();
            foreach (var cell in cells)
            {
                _ = cell switch
                {
                    null => row.AppendNullValue(),
                    string text => row.AppendValue(text),
                    int number => row.AppendValue(number),
                    long number => row.AppendValue(number),
                    bool truth => row.AppendValue(truth),
                    DateOnly day => row.AppendValue((DateOnly?)day),
                    _ => throw new ArgumentException($"A {cell.GetType().Name} cannot be appended.", nameof(rows)),
                };
            }

            row.EndRow();
        }
    }

    public void Warn(string message) => Append("warnings", [[message]]);

    public void Dispose() => _connection.Dispose();

    private void Configure(string setting, object value)
    {
        Set("setting", value);
        Execute($"SET {setting} = getvariable('setting')");
    }

    private DuckDBCommand Command(string sql, object?[] parameters)
    {
        _cancellation.ThrowIfCancellationRequested();
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach (var parameter in parameters)
        {
            command.Parameters.Add(new DuckDBParameter(parameter ?? DBNull.Value));
        }

        return command;
    }
}
