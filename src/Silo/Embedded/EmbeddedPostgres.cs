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

    private readonly TetheredProcess _server;
    private readonly SocketFolder _socket;
    private readonly TaskCompletionSource _exited = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private DataFolder? _held;
    private int _stopping;

    private EmbeddedPostgres(TetheredProcess server, SocketFolder socket, string logFile)
    {
        LogFile = logFile;
        _server = server;
        _socket = socket;
        _ = WatchAsync();
    }

    public string ConnectionString => ConnectionStringFor(Database);

    /// <summary>Completes if PostgreSQL ends by itself, and never because it was disposed.</summary>
    public Task Exited => _exited.Task;

    /// <summary>Where PostgreSQL says why it ended.</summary>
    public string LogFile { get; }

    /// <summary>What to tell the user if newer programs are at hand than those that the data need.</summary>
    public string? Advice { get; private set; }

    /// <summary>Starts PostgreSQL in a data folder, which is created on first use.</summary>
    /// <param name="dataDirectory">The server's data folder. Only its subfolder <c>postgres</c> is touched.</param>
    /// <param name="binDirectory">The folder of PostgreSQL's programs, or null to search for it.</param>
    /// <param name="cancellationToken">Abandons the start, and leaves nothing running.</param>
    /// <exception cref="StartupException">The user has something to mend.</exception>
    public static Task<EmbeddedPostgres> StartAsync(
        string dataDirectory, string? binDirectory, CancellationToken cancellationToken) =>
        DataFolder.UseAsync(dataDirectory, async folder =>
        {
            var version = folder.ReadMajorVersion();
            var installed = await PostgresBinaries.FindAllAsync(binDirectory, cancellationToken);
            var binaries = PostgresBinaries.Choose(installed, version, dataDirectory);
            await folder.EnsureClusterAsync(
                draft => InitializeAsync(binaries, draft, folder, cancellationToken), cancellationToken);
            var postgres = await ServeAsync(binaries, folder.Cluster, folder, cancellationToken);
            postgres._held = folder;
            postgres.Advice = PostgresBinaries.Newer(installed, version) is { } newest
                ? $"The data folder uses PostgreSQL {version}. To move it to {newest.MajorVersion}, stop the server and run: "
                    + DataUpgrade.Command(dataDirectory)
                : null;
            return postgres;
        }, cancellationToken);

    public static Task InitializeAsync(
        PostgresBinaries binaries, string cluster, DataFolder folder, CancellationToken cancellationToken) =>
        new PostgresCluster(binaries, cluster, folder.Log).InitializeAsync(["--auth-local=trust"], cancellationToken);

    /// <summary>Serves one cluster of a data folder whose lock the caller holds.</summary>
    public static async Task<EmbeddedPostgres> ServeAsync(
        PostgresBinaries binaries, string cluster, DataFolder folder, CancellationToken cancellationToken)
    {
        var socket = SocketFolder.Create();
        EmbeddedPostgres? postgres = null;
        try
        {
            var server =
                await new PostgresCluster(binaries, cluster, folder.Log).StartAsync(Settings, socket.Path, cancellationToken);
            postgres = new EmbeddedPostgres(server, socket, folder.LogFile);
            await postgres.EnsureDatabaseAsync(cancellationToken);
            return postgres;
        }
        catch
        {
            await (postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
            socket.Dispose();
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
            _held?.Dispose();
        }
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

        // PostgreSQL knows this name even on a machine that has no table of time zones.
        Timezone = "GMT",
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
