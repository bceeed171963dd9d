using System.Diagnostics;

namespace Sequential.Silo.Embedded;

/// <summary>One PostgreSQL data directory, and the programs that make and serve it.</summary>
internal sealed class PostgresCluster(PostgresBinaries binaries, string folder, BoundedLog log)
{
    public const string Superuser = "postgres";

    // PostgreSQL's "fast" shutdown: it ends the sessions and writes a checkpoint.
    private const string StopSignal = "INT";

    private static readonly TimeSpan RecoveryPatience = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan OrphanPatience = TimeSpan.FromSeconds(15);

    /// <summary>A command to run the server under, such as one that enters a namespace.</summary>
    public IReadOnlyList<string> Launcher { get; set; } = [];

    /// <summary>Makes the cluster. It admits nobody unless the options, which go to initdb, say so.</summary>
    public async Task InitializeAsync(IEnumerable<string> options, CancellationToken cancellationToken)
    {
        var account = await PrepareAsync(cancellationToken);
        string[] command =
        [
            .. account.Prefix, binaries.Initdb, "--pgdata", account.ClusterPath, "--username", Superuser,
            "--encoding=UTF8", "--locale=C", "--data-checksums", "--auth=reject", .. options,
        ];
        await using var initdb = TetheredProcess.Start(command, StopSignal, log);
        if (await initdb.Exited.WaitAsync(cancellationToken) != 0)
        {
            throw Failure("could not create its database", initdb);
        }
    }

    /// <summary>Starts the server, and waits until it accepts connections.</summary>
    /// <param name="settings">PostgreSQL's settings, each as <c>name=value</c>.</param>
    /// <param name="socketFolder">Where the socket goes, or null for none. It is deleted if this process is killed.</param>
    /// <param name="cancellationToken">Abandons the start, and stops the server.</param>
    public async Task<TetheredProcess> StartAsync(
        IEnumerable<string> settings, string? socketFolder, CancellationToken cancellationToken)
    {
        await PostmasterFile.WaitForPredecessorAsync(folder, cancellationToken);
        var account = await PrepareAsync(cancellationToken);
        string[] command =
        [
            .. Launcher, .. account.Prefix, binaries.Postgres, "-D", account.ClusterPath,
            .. settings.Append($"unix_socket_directories={socketFolder}").Select(setting => "--" + setting),
        ];
        if (socketFolder is not null)
        {
            await account.GrantAsync(socketFolder, cancellationToken);
        }

        var waited = Stopwatch.StartNew();
        while (true)
        {
            var server = TetheredProcess.Start(command, StopSignal, log, litter: socketFolder);
            try
            {
                await WaitUntilReadyAsync(server, cancellationToken);
                return server;
            }
            catch (StartupException) when (waited.Elapsed < OrphanPatience && IsBlockedByOrphans(server))
            {
                await server.DisposeAsync();
                await Task.Delay(200, cancellationToken);
            }
            catch
            {
                await server.DisposeAsync();
                throw;
            }
        }
    }

    // When the server itself was killed, its sessions take a moment to notice.
    private static bool IsBlockedByOrphans(TetheredProcess server) =>
        server.LastOutput.Contains("pre-existing shared memory block", StringComparison.Ordinal);

    private Task<PostgresAccount> PrepareAsync(CancellationToken cancellationToken)
    {
        OwnerOnly.CreateFolder(folder);
        return PostgresAccount.PrepareAsync(binaries, folder, cancellationToken);
    }

    private async Task WaitUntilReadyAsync(TetheredProcess server, CancellationToken cancellationToken)
    {
        var waited = Stopwatch.StartNew();
        while (PostmasterFile.Read(folder) is not { Status: "ready" } file || file.ProcessId != server.Id)
        {
            if (server.Exited.IsCompleted || waited.Elapsed > RecoveryPatience)
            {
                throw Failure("did not start", server);
            }

            await Task.Delay(10, cancellationToken);
        }
    }

    private StartupException Failure(string what, TetheredProcess process) =>
        new($"PostgreSQL {what} in '{folder}'. Mend what it reports, or choose another folder with --data. " +
            $"Its log '{log.Path}' ends:\n{process.LastOutput}");
}
