namespace Sequential.Benchmarks.Throughput;

/// <summary>
/// The page of a simulated study whose 4 sites have each restated 6 strata for 52 weeks, with and without a signal.
/// </summary>
internal static class StudyPageBenchmark
{
    private const int WarmUp = 10;
    private const int Turns = 11;

    private static readonly (string Name, double Rr)[] Studies = [("quiet", 1), ("signal", 2)];

    public static async Task RunAsync(Bench bench)
    {
        await using var ours = await BenchServer.StartAsync(bench, ToolProcess.Executable);
        await using var other = await BenchServer.StartAsync(bench, bench.Other);
        await LoadAsync(ours);
        await LoadAsync(other);
        Console.WriteLine("| Study | Milliseconds | Server's CPU | The other | Its CPU | Time against the other |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (var (name, _) in Studies)
        {
            var url = $"/study?name={name}";
            await Bench.InTurnsAsync(WarmUp, () => ours.GetAsync(url), () => other.GetAsync(url));
            var (one, theirs, ratio) = await Bench.InTurnsAsync(Turns, () => ours.GetAsync(url), () => other.GetAsync(url));
            Console.WriteLine($"| {name} | {Milliseconds(one)} | {Milliseconds(theirs)} | {ratio} |");
        }

        static string Milliseconds(Usage usage) => $"{1_000 * usage.Seconds:F0} | {1_000 * usage.ServerSeconds:F0}";
    }

    private static async Task LoadAsync(BenchServer server)
    {
        var season = new SimulatedSeason(Studies);
        await server.SendAsync(["studies", "add"], SimulatedSeason.StudiesHeader, season.Studies);
        await server.SendAsync(["import"], SimulatedSeason.ReportsHeader, season.AllRows);
    }
}
