using System.Security.Cryptography;
using Npgsql;
using Sequential.Silo.Embedded;

namespace Sequential.Harness;

/// <summary>A real, throw-away PostgreSQL on a loopback port, with fsync on. It ends with this process.</summary>
public sealed class PrivatePostgres : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly PostgresBinaries _binaries;
    private readonly string _password;
    private readonly PostgresCluster _cluster;
    private string[] _role = [];
    private TetheredProcess? _server;
    private int _databases;

    private PrivatePostgres(PostgresBinaries binaries, string? password = null)
    {
        (_binaries, _password) = (binaries, password ?? RandomNumberGenerator.GetHexString(24));
        _cluster = new PostgresCluster(binaries, _folder.Combine("cluster"), new BoundedLog(_folder.Combine("postgres.log")));
    }

    /// <summary>The folder of the PostgreSQL that the tests were told to use, if any.</summary>
    public static string? ChosenPrograms => Environment.GetEnvironmentVariable("SEQUENTIAL_POSTGRESBIN");

    public int Port { get; } = FreePort.Next();

    /// <summary>The folder of this server's programs, such as pg_dump and pgbench.</summary>
    public string BinDirectory => _binaries.Folder;

    public static async Task<PrivatePostgres> StartAsync()
    {
        var installed = await PostgresBinaries.FindAllAsync(ChosenPrograms, CancellationToken.None);
        var postgres = new PrivatePostgres(PostgresBinaries.Choose(installed, dataVersion: null, ""));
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
        await RunAsync($"CREATE DATABASE {name} TEMPLATE {template ?? "template0"}");
        return ConnectionStringFor(name);
    }

    /// <summary>Restarts with a synchronous standby, which has the same databases. The caller disposes of it.</summary>
    public async Task<PrivatePostgres> AddStandbyAsync()
    {
        await StopAsync();
        var standby = new PrivatePostgres(_binaries, _password);
        (await new Launch("cp", _folder.Path).RunAsync(["-Rp", "cluster", standby._folder.Path])).Succeeded();
        await File.WriteAllTextAsync(standby._folder.Combine("cluster", "standby.signal"), "");
        _role = ["synchronous_standby_names=*", "wal_keep_size=1GB"];
        standby._role =
        [
            $"primary_conninfo=host=127.0.0.1 port={Port} user={PostgresCluster.Superuser} password={_password}",
            "wal_retrieve_retry_interval=200",
        ];
        await RestartAsync();
        await standby.RestartAsync();
        return standby;
    }

    /// <summary>Makes this standby a primary, with no standby of its own.</summary>
    public Task PromoteAsync() => RunAsync("select pg_promote()");

    /// <summary>Does at once what a command's time-out would: commits stop waiting for the standby, and become visible.</summary>
    public Task CancelWaitsForStandbyAsync() =>
        RunAsync("select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'SyncRep'");

    /// <summary>Shuts down cleanly, ending all sessions.</summary>
    public Task StopAsync() => _server?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    /// <summary>Kills every process of the server, so that the next start recovers from its write-ahead log.</summary>
    public Task CrashAsync() => _server?.CrashAsync() ?? Task.CompletedTask;

    /// <summary>Starts again with the same port and data, stopping first if it is running.</summary>
    public async Task RestartAsync()
    {
        await StopAsync();
        string[] settings = ["listen_addresses=127.0.0.1", $"port={Port}", "max_connections=700", .. _role];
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

    private async Task RunAsync(string statement)
    {
        await using var source = NpgsqlDataSource.Create(ConnectionStringFor("postgres"));
        await using var command = source.CreateCommand(statement);
        await command.ExecuteNonQueryAsync();
    }

    private string ConnectionStringFor(string database, string host = "127.0.0.1", int? port = null) =>
        $"Host={host};Port={port ?? Port};Username={PostgresCluster.Superuser};Password={_password};Database={database};" +
        "SSL Mode=Disable;GSS Encryption Mode=Disable";
}
