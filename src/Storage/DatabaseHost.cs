using Marten;
using Npgsql;

namespace Sequential.Storage;

/// <summary>One of the PostgreSQL servers that can hold the database: its pools, and the checks of its health.</summary>
internal sealed class DatabaseHost : IAsyncDisposable
{
    /// <summary>
    /// A commit must be on disk before it is acknowledged, and <see cref="Durability"/> must hear the warning when it is not.
    /// Even a setting that is strict enough is made the session's own, so that no reload of the server can weaken it.
    /// </summary>
    private const string CommitDurably = """
        set client_min_messages = warning;
        select set_config(name, case when setting in ('off', 'local') then 'on' else setting end, false)
        from pg_settings where name = 'synchronous_commit'
        """;

    /// <summary>
    /// In a failover the address may lead to a standby for a while. A pool would keep such a connection for minutes.
    /// </summary>
    private const string RefuseReadOnly = """
        do 'begin if current_setting(''transaction_read_only'')::boolean then
            raise read_only_sql_transaction using message = ''The server is read-only.'';
        end if; end'
        """;

    /// <summary>
    /// A commit alone needs no new space, since the write-ahead log reuses its files. This spills a megabyte into a temporary
    /// file beside the tables, which takes no rights and leaves nothing behind.
    /// </summary>
    private const string UseSpace = """
        set work_mem = '64kB';
        set temp_tablespaces = '';
        select count(*) from unnest(array_fill(repeat('x', 1000), array[1000]))
        """;

    private readonly NpgsqlDataSource _pings;
    private readonly NpgsqlDataSource _trials;
    private readonly Lazy<IDocumentStore> _store;

    /// <param name="settings">A connection string with one host.</param>
    /// <param name="mark">As for <see cref="Database"/>.</param>
    public DatabaseHost(string settings, string? mark)
    {
        var setUp = mark is null ? CommitDurably : $"{CommitDurably}; {RefuseReadOnly}";
        Name = new NpgsqlConnectionStringBuilder(settings).Host ?? "";
        Connections = Pool("studies", ConnectionSettings.WithDefaults(settings, poolSize: 20), $"{setUp}; {mark}");
        Membership = Pool("membership", ConnectionSettings.Impatient(settings, poolSize: 3, seconds: 10, writes: true), setUp);
        _pings = Pool("ping", ConnectionSettings.Impatient(settings, poolSize: 1, seconds: 3, writes: false), setUp);
        _trials = Pool("trial", ConnectionSettings.Impatient(settings, poolSize: 1, seconds: 3, writes: true), setUp);
        _store = new(() => EventStore.On(Connections));
    }

    public string Name { get; }

    public NpgsqlDataSource Connections { get; }

    public NpgsqlDataSource Membership { get; }

    public IDocumentStore Store => _store.Value;

    public bool AnswersAsPrimary() => FaultOf(_pings, RefuseReadOnly) is null;

    /// <returns>Why the server did not answer within a few seconds, or null if it did.</returns>
    public string? Ping() => FaultOf(_pings, "select 1")?.Message;

    /// <returns>Why a commit did not become durable within a few seconds, or null if it did.</returns>
    public string? TryCommit() => FaultOf(_trials, $"{RefuseReadOnly}; select {Durability.Barrier}")?.Message;

    /// <summary>Any other failure counts as no, since an operator may have forbidden temporary files.</summary>
    public bool IsDiskFull() => FaultOf(_pings, UseSpace) is PostgresException { SqlState: PostgresErrorCodes.DiskFull };

    /// <summary>Closes the idle connections now, and the busy ones when they are returned.</summary>
    public void DropConnections()
    {
        Connections.Clear();
        Membership.Clear();
        _pings.Clear();
        _trials.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        if (_store.IsValueCreated)
        {
            await Store.DisposeAsync();
        }

        await Connections.DisposeAsync();
        await Membership.DisposeAsync();
        await _pings.DisposeAsync();
        await _trials.DisposeAsync();
    }

    // It blocks, so that its time-out is the socket's: a busy thread pool cannot make an answer look late.
    private static Exception? FaultOf(NpgsqlDataSource pool, string sql)
    {
        try
        {
            using var connection = pool.OpenConnection();
            using var command = new NpgsqlCommand(sql, connection);
            var check = Durability.Watch(connection);
            command.ExecuteNonQuery();
            check();
            return null;
        }
        catch (Exception fault)
        {
            return fault.GetBaseException();
        }
    }

    // The name is the pool's label in metrics, which would otherwise be its connection string.
    private static NpgsqlDataSource Pool(string name, string settings, string setUp) =>
        new NpgsqlDataSourceBuilder(settings) { Name = name }
            .UsePhysicalConnectionInitializer(
                connection =>
                {
                    using var command = new NpgsqlCommand(setUp, connection);
                    command.ExecuteNonQuery();
                },
                async connection =>
                {
                    await using var command = new NpgsqlCommand(setUp, connection);
                    await command.ExecuteNonQueryAsync();
                })
            .Build();
}
