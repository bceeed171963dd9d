using System.Diagnostics;
using System.Globalization;
using Npgsql;

namespace Sequential.Benchmarks.Throughput;

/// <summary>A real server on a database of its own, with simulated studies that are all still being tested.</summary>
internal sealed class Network(ServerProcess server, string database, int studies, int sites, bool resident)
    : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly Random _random = new(1);

    public string Database => database;

    public int Studies => studies;

    public ServerProcess Server => server;

    /// <summary>The last week that was sent.</summary>
    public int Week { get; set; }

    /// <summary>A study's weeks in one file share one event of reports.</summary>
    public long EventsSaved { get; private set; }

    public string LastImport { get; private set; } = "";

    public static async Task<Network> StartAsync(
        PrivatePostgres postgres, int studies, int sites, string? tool = null, Uri? broker = null, bool resident = true)
    {
        Dictionary<string, string> settings = new()
        {
            ["SEQUENTIAL_IDLESECONDS"] = $"{IdleSeconds(studies)}",
            ["SEQUENTIAL_RESIDENTSTUDIES"] = resident ? "10000" : "0",
            ["SEQUENTIAL_RABBITMQ"] = $"{broker}",

            // What the runtime allows its heap in the manifests' container: three quarters of 2 GiB.
            ["DOTNET_GCHeapHardLimit"] = "0x60000000",
        };
        var database = await postgres.CreateDatabaseAsync();
        var server = await ServerProcess.StartAsync(
            ["--postgres", database, "--silo-port", $"{FreePort.Next()}"], settings,
            new(tool ?? ToolProcess.Executable, ToolProcess.Checkout));
        var network = new Network(server, database, studies, sites, resident);
        var listed = string.Join(';', Enumerable.Range(0, sites).Select(site => $"site-{site}"));
        var file = network.Write(
            "study,limit,sites", Enumerable.Range(0, studies).Select(study => $"{NameOf(study)},{500 + (study % 20)},{listed}"));
        (await server.RunAsync("studies", "add", file)).Succeeded();
        return network;
    }

    public static string NameOf(int study) => $"study-{study}";

    public static string PeriodOf(int week)
    {
        var day = new DateOnly(2020, 1, 1).AddDays(7 * (week - 1));
        return $"{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day):00}";
    }

    /// <summary>Times the whole <c>sequential import</c> process on the next weeks' reports, in seconds.</summary>
    public async Task<double> ImportAsync(int weeks = 1, Range? only = null)
    {
        var (first, count) = (only ?? ..).GetOffsetAndLength(studies);
        var file = Write(
            "study,period,site,observed,expected",
            from week in Enumerable.Range(Week + 1, weeks).Select(PeriodOf)
            from study in Enumerable.Range(first, count)
            from site in Enumerable.Range(0, sites)
            select $"{NameOf(study)},{week},site-{site},{(_random.Next(5) == 0 ? 1 : 0)},{_random.Next(1_500, 3_500) / 1e4}");
        (Week, EventsSaved) = (Week + weeks, EventsSaved + ((weeks - 1) * count));

        var started = Stopwatch.GetTimestamp();
        var result = await server.RunAsync("import", file, "--json");
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var imported = result.Json<ImportedReports>();
        LastImport = imported.Id ?? "";
        return imported.Added == weeks * count * sites
            ? seconds
            : throw new InvalidOperationException("Reports are missing.");
    }

    /// <summary>
    /// Waits until every study is idle, as between real weeks. Unless they are resident, they then leave memory.
    /// </summary>
    public async Task IdleAsync()
    {
        if (resident)
        {
            await Task.Delay(TimeSpan.FromSeconds(IdleSeconds(studies) + 5));
            return;
        }

        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        await using var source = NpgsqlDataSource.Create(database);
        await using var checkpoints = source.CreateCommand(
            "select count(*)::int from sequential.checkpoints join sequential.studies using (key, version)");
        while (!studies.Equals(await checkpoints.ExecuteScalarAsync(patience.Token)))
        {
            await Task.Delay(TimeSpan.FromSeconds(1), patience.Token);
        }
    }

    /// <summary>The server's resident memory now and at its highest, in MB.</summary>
    public (long Now, long Peak) Memory()
    {
        using var process = Process.GetProcessById(server.Id);
        return (process.WorkingSet64 / 1_000_000, process.PeakWorkingSet64 / 1_000_000);
    }

    public async ValueTask DisposeAsync()
    {
        await server.DisposeAsync();
        _folder.Dispose();
    }

    /// <summary>Short, to save waiting, but above the time that a week takes.</summary>
    private static int IdleSeconds(int studies) => 5 + (studies / 2_000);

    private string Write(string header, IEnumerable<string> rows)
    {
        File.WriteAllLines(_folder.Combine("next.csv"), rows.Prepend(header));
        return _folder.Combine("next.csv");
    }
}
