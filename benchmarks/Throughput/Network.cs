using System.Diagnostics;
using Npgsql;
using Sequential.Ingest;

namespace Sequential.Benchmarks.Throughput;

/// <summary>A real server on a database of its own, with simulated studies that are all still being tested.</summary>
internal sealed class Network : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly Random _random = new(1);
    private readonly string _siloPort = $"{FreePort.Next()}";
    private readonly int _sites;

    private Network(string database, int studies, int sites) => (Database, Studies, _sites) = (database, studies, sites);

    public string Database { get; }

    public int Studies { get; }

    public ServerProcess Server { get; private set; } = null!;

    /// <summary>The last week that was sent.</summary>
    public int Week { get; set; }

    /// <summary>How many idle studies the next server keeps in memory. At first, as many as one does by default.</summary>
    public int Residents { get; set; } = 0;

    public int RowsPerWeek => Studies * _sites;

    public static async Task<Network> StartAsync(PrivatePostgres postgres, int studies, int sites, params string[] flags)
    {
        var network = new Network(await postgres.CreateDatabaseAsync(), studies, sites);
        await network.StartServerAsync(flags);
        var listed = string.Join(';', Enumerable.Range(0, sites).Select(site => $"site-{site}"));
        var file = network.Write(
            "study,limit,sites", Enumerable.Range(0, studies).Select(study => $"{NameOf(study)},{500 + (study % 20)},{listed}"));
        (await network.Server.RunAsync("studies", "add", file)).Succeeded();
        return network;
    }

    public static string NameOf(int study) => $"study-{study}";

    public async Task StartServerAsync(params string[] flags)
    {
        // Shorter than a server's own two minutes, to save waiting, but well above the time that a week takes.
        Dictionary<string, string> settings = new()
        {
            ["SEQUENTIAL_IDLESECONDS"] = $"{20 + (Studies / 1_500)}",
            ["SEQUENTIAL_RESIDENTSTUDIES"] = $"{Residents}",
        };
        await using var stopped = Server;
        Server = await ServerProcess.StartAsync(["--postgres", Database, "--silo-port", _siloPort, .. flags], settings);
    }

    public Task StopServerAsync() => Server.StopAsync();

    /// <summary>Times the whole <c>sequential import</c> process on the next week's reports, in seconds.</summary>
    public async Task<double> ImportAsync()
    {
        var week = ++Week;
        var file = Write(
            "study,period,site,observed,expected",
            from study in Enumerable.Range(0, Studies)
            from site in Enumerable.Range(0, _sites)
            select $"{NameOf(study)},{week},site-{site},{(_random.Next(5) == 0 ? 1 : 0)},{_random.Next(1_500, 3_500) / 1e4}");

        var started = Stopwatch.GetTimestamp();
        var result = await Server.RunAsync("import", file, "--json");
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return result.Json<ImportedReports>().Added == RowsPerWeek
            ? seconds
            : throw new InvalidOperationException("Reports are missing.");
    }

    /// <summary>Waits until all studies have come to rest or left memory, as they do between real weeks.</summary>
    public async Task IdleAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        await using var database = NpgsqlDataSource.Create(Database);
        await using var checkpoints = database.CreateCommand(
            "select count(*)::int from sequential.checkpoints join sequential.studies using (key, version)");
        while (!await HoldsAsync(Math.Min(Studies, Residents))
            || !Studies.Equals(await checkpoints.ExecuteScalarAsync(patience.Token)))
        {
            await Task.Delay(TimeSpan.FromSeconds(1), patience.Token);
        }

        // The server has yet to give back its memory.
        await Task.Delay(TimeSpan.FromSeconds(12), patience.Token);
    }

    public async Task CheckInMemoryAsync()
    {
        if (!await HoldsAsync(Studies))
        {
            throw new InvalidOperationException("The machine was so slow that studies left memory between two weeks.");
        }
    }

    /// <summary>The server's resident memory now and at its highest, in MB.</summary>
    public (long Now, long Peak) Memory()
    {
        using var process = Process.GetProcessById(Server.Id);
        return (process.WorkingSet64 / 1_000_000, process.PeakWorkingSet64 / 1_000_000);
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        _folder.Dispose();
    }

    private async Task<bool> HoldsAsync(int studies) => (await Server.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative)))
        .Contains($"grain_type=\"study\"}} {studies}\n", StringComparison.Ordinal);

    private string Write(string header, IEnumerable<string> rows)
    {
        File.WriteAllLines(_folder.Combine("next.csv"), rows.Prepend(header));
        return _folder.Combine("next.csv");
    }
}
