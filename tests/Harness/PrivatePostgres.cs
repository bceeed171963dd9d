using System.Globalization;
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
    private SmallDisk? _disk;
    private string[] _frozen = [];
    private int _databases;

    private PrivatePostgres(PostgresBinaries binaries, string? password = null, int? port = null)
    {
        _binaries = binaries;
        _password = password ?? RandomNumberGenerator.GetHexString(24);
        Port = port ?? FreePort.Next();
        _cluster = new PostgresCluster(binaries, _folder.Combine("cluster"), new BoundedLog(_folder.Combine("postgres.log")));
    }

    /// <summary>The folder of the PostgreSQL that the tests were told to use, if any.</summary>
    public static string? ChosenPrograms => Environment.GetEnvironmentVariable("SEQUENTIAL_POSTGRESBIN");

    public int Port { get; }

    /// <summary>The folder of this server's programs, such as pg_dump and pgbench.</summary>
    public string BinDirectory => _binaries.Folder;

    /// <summary>What holds the tables, though not the write-ahead log, of a server that was started on a small disk.</summary>
    public SmallDisk Disk => _disk ?? throw new InvalidOperationException("This server is not on a small disk.");

    public static async Task<PrivatePostgres> StartAsync(bool onSmallDisk = false)
    {
        var installed = await PostgresBinaries.FindAllAsync(ChosenPrograms, CancellationToken.None);
        var postgres = new PrivatePostgres(PostgresBinaries.Choose(installed, dataVersion: null, ""));
        try
        {
            await postgres.InitializeAsync();
            if (onSmallDisk)
            {
                postgres._disk = await SmallDisk.MountAsync(postgres._folder.Combine("cluster", "base"));
                postgres._cluster.Launcher = postgres._disk.Launcher;
            }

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
    /// <param name="port">That of a server which has ended, for the standby to take its place.</param>
    public async Task<PrivatePostgres> AddStandbyAsync(int? port = null)
    {
        await StopAsync();
        var standby = new PrivatePostgres(_binaries, _password, port);
        await RunCommandAsync([.. _cluster.Launcher, "cp", "-Rp", _folder.Combine("cluster"), standby._folder.Path]);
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

    /// <summary>Stops every process of the server with SIGSTOP. Its port still takes connections, and never answers.</summary>
    public async Task FreezeAsync()
    {
        var postmaster = _server!.Id.ToString(CultureInfo.InvariantCulture);
        await SignalAsync("STOP", [postmaster]);
        var children = (await RunCommandAsync(["ps", "-A", "-o", "pid=", "-o", "ppid="])).Split('\n')
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(process => process is [_, var parent] && parent == postmaster)
            .Select(process => process[0]);
        _frozen = [postmaster, .. children];
        await SignalAsync("STOP", _frozen);
    }

    /// <summary>Shuts down cleanly, ending all sessions.</summary>
    public async Task StopAsync()
    {
        if (Interlocked.Exchange(ref _frozen, []) is [_, ..] frozen)
        {
            await SignalAsync("CONT", frozen);
        }

        await (_server?.DisposeAsync() ?? default);
    }

    /// <summary>Kills every process of the server, so that the next start recovers from its write-ahead log.</summary>
    public Task CrashAsync()
    {
        _frozen = [];
        return _server?.CrashAsync() ?? Task.CompletedTask;
    }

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
        await (_disk?.DisposeAsync() ?? default);
        _folder.Dispose();
    }

    private async Task<string> RunCommandAsync(string[] command) =>
        (await new Launch(command[0], _folder.Path).RunAsync(command[1..])).Succeeded();

    private Task<string> SignalAsync(string signal, string[] processes) =>
        RunCommandAsync(["sh", "-c", "kill -s \"$0\" \"$@\"", signal, .. processes]);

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
