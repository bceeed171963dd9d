using Npgsql;

namespace Sequential.Silo.Embedded;

/// <summary>A private PostgreSQL that keeps its files in the data folder and never outlives this process.</summary>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private const string Database = "sequential";

    // Given on the command line, these outrank anything in the folder's configuration files.
    private static readonly string[] Settings =
    [
        "listen_addresses=", "port=5432", "fsync=on", "full_page_writes=on", "logging_collector=off",
        // Room for two full connection pools: the event store's and Orleans'.
        "max_connections=220",
    ];

    private readonly DataFolder _folder;
    private readonly TetheredProcess _server;
    private readonly SocketFolder _socket;
    private readonly TaskCompletionSource _exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _stopping;

    private EmbeddedPostgres(DataFolder folder, TetheredProcess server, SocketFolder socket)
    {
        _folder = folder;
        _server = server;
        _socket = socket;
        _ = WatchAsync();
    }

    public string ConnectionString => ConnectionStringFor(Database);

    /// <summary>Completes if PostgreSQL ends by itself, and never because it was disposed.</summary>
    public Task Exited => _exited.Task;

    /// <summary>Where PostgreSQL says why it ended.</summary>
    public string LogFile => _folder.LogFile;

    /// <summary>Starts PostgreSQL in a data folder, which is created on first use.</summary>
    /// <param name="dataDirectory">The server's data folder. Only its subfolder <c>postgres</c> is touched.</param>
    /// <param name="binDirectory">The folder of PostgreSQL's programs, or null to search for it.</param>
    /// <param name="cancellationToken">Abandons the start, and leaves nothing running.</param>
    /// <exception cref="StartupException">The user has something to mend.</exception>
    public static async Task<EmbeddedPostgres> StartAsync(
        string dataDirectory, string? binDirectory, CancellationToken cancellationToken)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new StartupException(
                "The embedded PostgreSQL runs on Linux and macOS only. On Windows, start a PostgreSQL server and pass its " +
                "connection string with --postgres, or run Sequential in WSL.");
        }

        DataFolder? folder = null;
        SocketFolder? socket = null;
        EmbeddedPostgres? postgres = null;
        try
        {
            folder = await DataFolder.LockAsync(dataDirectory, cancellationToken);
            var cluster = await EnsureClusterAsync(folder, binDirectory, cancellationToken);
            socket = SocketFolder.Create();
            var server = await cluster.StartAsync(Settings, socket.Path, cancellationToken);
            postgres = new EmbeddedPostgres(folder, server, socket);
            await postgres.EnsureDatabaseAsync(cancellationToken);
            return postgres;
        }
        catch (Exception exception)
        {
            await (postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
            socket?.Dispose();
            folder?.Dispose();
            if (exception is IOException or UnauthorizedAccessException or NpgsqlException)
            {
                throw new StartupException(
                    $"The data folder '{dataDirectory}' cannot be used: {exception.Message.TrimEnd('.')}. Check that it is a " +
                    "folder, that this user owns it and that its disk has room, or choose another with --data.",
                    exception);
            }

            throw;
        }
    }

    /// <summary>Shuts PostgreSQL down cleanly, then frees the data folder.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _stopping, 1) == 0)
        {
            await _server.DisposeAsync();
            _socket.Dispose();
            _folder.Dispose();
        }
    }

    private static async Task<PostgresCluster> EnsureClusterAsync(
        DataFolder folder, string? binDirectory, CancellationToken cancellationToken)
    {
        var binaries = await PostgresBinaries.FindAsync(binDirectory, folder.ReadMajorVersion(), cancellationToken);
        var log = new BoundedLog(folder.LogFile);
        await folder.EnsureClusterAsync(
            draft => new PostgresCluster(binaries, draft, log).InitializeAsync(["--auth-local=trust"], cancellationToken),
            cancellationToken);
        return new PostgresCluster(binaries, folder.Cluster, log);
    }

    // Npgsql fills what is left unsaid from PGOPTIONS, PGSSLMODE and the like, which the user set for some other server.
    private string ConnectionStringFor(string database) => new NpgsqlConnectionStringBuilder
    {
        Host = _socket.Path,
        Port = 5432,
        Username = PostgresCluster.Superuser,
        Database = database,
        SslMode = SslMode.Disable,
        SslNegotiation = SslNegotiation.Postgres,
        GssEncryptionMode = GssEncryptionMode.Disable,
        RequireAuth = "None",
        TargetSessionAttributes = "any",
        ClientEncoding = "UTF8",
        Timezone = "UTC",
        Options = "-c synchronous_commit=on",
    }.ConnectionString;

    private async Task EnsureDatabaseAsync(CancellationToken cancellationToken)
    {
        await using var source = NpgsqlDataSource.Create(ConnectionStringFor("postgres"));
        await using var find = source.CreateCommand($"SELECT 1 FROM pg_database WHERE datname = '{Database}'");
        if (await find.ExecuteScalarAsync(cancellationToken) is null)
        {
            await using var create = source.CreateCommand($"CREATE DATABASE {Database}");
            await create.ExecuteNonQueryAsync(cancellationToken);
        }
    }

    private async Task WatchAsync()
    {
        await _server.Exited;
        if (Volatile.Read(ref _stopping) == 0)
        {
            _exited.SetResult();
        }
    }
}
