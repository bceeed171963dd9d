using System.Security.Cryptography;
using Npgsql;
using Sequential.Silo.Embedded;

namespace Sequential.Harness;

/// <summary>A real, throw-away PostgreSQL on a loopback port, with fsync on. It ends with this process.</summary>
public sealed class PrivatePostgres : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly string _password = RandomNumberGenerator.GetHexString(24);
    private readonly PostgresCluster _cluster;
    private TetheredProcess? _server;
    private int _databases;

    private PrivatePostgres(PostgresBinaries binaries)
    {
        BinDirectory = binaries.Folder;
        _cluster = new PostgresCluster(binaries, _folder.Combine("cluster"), new BoundedLog(_folder.Combine("postgres.log")));
    }

    public int Port { get; } = FreePort.Next();

    /// <summary>The folder of this server's programs, such as pg_dump and pgbench.</summary>
    public string BinDirectory { get; }

    public static async Task<PrivatePostgres> StartAsync()
    {
        var setting = Environment.GetEnvironmentVariable("SEQUENTIAL_POSTGRESBIN");
        var postgres = new PrivatePostgres(await PostgresBinaries.FindAsync(setting, dataVersion: null, CancellationToken.None));
        try
        {
            await postgres.InitializeAsync();
            await postgres.RestartAsync();
            return postgres;
        }
        catch
        {
            await postgres.DisposeAsync();
            throw;
        }
    }

    /// <summary>Makes an empty database or a copy of one, and gives the superuser's connection string to it.</summary>
    public async Task<string> CreateDatabaseAsync(string? template = null)
    {
        var name = $"test{Interlocked.Increment(ref _databases)}";
        await using var source = NpgsqlDataSource.Create(ConnectionStringFor("postgres"));
        await using var create = source.CreateCommand($"CREATE DATABASE {name} TEMPLATE {template ?? "template0"}");
        await create.ExecuteNonQueryAsync();
        return ConnectionStringFor(name);
    }

    /// <summary>Shuts down cleanly, ending all sessions.</summary>
    public Task StopAsync() => _server?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    /// <summary>Kills every process of the server, so that the next start recovers from its write-ahead log.</summary>
    public Task CrashAsync() => _server?.CrashAsync() ?? Task.CompletedTask;

    /// <summary>Starts again with the same port and data, stopping first if it is running.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        string[] settings = ["listen_addresses=127.0.0.1", $"port={Port}", "max_connections=700"];
        _server = await _cluster.StartAsync(settings, socketFolder: null, CancellationToken.None);
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _folder.Dispose();
    }

    // Any local user can reach a loopback port, so the superuser gets a password before the port first opens.
    private async Task InitializeAsync()
    {
        await _cluster.InitializeAsync(["--auth-local=trust", "--auth-host=scram-sha-256", "--no-sync"], CancellationToken.None);
        using var socket = SocketFolder.Create();
        await using var setup =
            await _cluster.StartAsync(["listen_addresses=", "fsync=off"], socket.Path, CancellationToken.None);
        await using var source = NpgsqlDataSource.Create(ConnectionStringFor("postgres", socket.Path, 5432));
        await using var alter = source.CreateCommand($"ALTER ROLE CURRENT_USER PASSWORD '{_password}'");
        await alter.ExecuteNonQueryAsync();
    }

    private string ConnectionStringFor(string database, string host = "127.0.0.1", int? port = null) =>
        $"Host={host};Port={port ?? Port};Username={PostgresCluster.Superuser};Password={_password};Database={database};" +
        "SSL Mode=Disable;GSS Encryption Mode=Disable";
}
