namespace Sequential.Benchmarks.Throughput;

/// <summary>The page of a simulated study whose 4 sites have each restated 6 strata for 52 weeks, with and without a signal.</summary>
internal static class StudyPageBenchmark
{
    private const int Sites = 4;
    private const int Strata = 6;
    private const int Weeks = 52;
    private const int WarmUp = 10;
    private const int Turns = 11;

    private static readonly DateOnly FirstMonday = new(2019, 12, 30);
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
        var random = new Random(1);
        var sites = string.Join(';', Enumerable.Range(0, Sites).Select(site => $"site-{site}"));
        var rates = string.Join(';', Enumerable.Range(0, Strata).Select(stratum => $"stratum-{stratum}=100"));
        await server.SendAsync(
            ["studies", "add"],
            "study,limit,sites,baseline_rates,rate_unit,risk_window,reporting_delay",
            Studies.Select(study => $"{study.Name},400,{sites},{rates},per 100000 person-years,1-42,0=0.3;28=0.8;84=1"));

        // A cell of 2,000 doses has at most one event, which comes on record in one of the ten weeks after them.
        var cells = (
            from study in Studies
            from week in Enumerable.Range(1, Weeks)
            from site in Enumerable.Range(0, Sites)
            from stratum in Enumerable.Range(0, Strata)
            let knownFrom = random.NextDouble() < 0.2 * study.Rr ? week + random.Next(1, 11) : int.MaxValue
            select (Key: $"{study.Name},{Network.PeriodOf(week)},site-{site},stratum-{stratum}", Week: week, KnownFrom: knownFrom))
            .ToList();
        var rows = from extraction in Enumerable.Range(1, Weeks)
                   let date = FirstMonday.AddDays(7 * extraction)
                   from cell in cells
                   where cell.Week <= extraction
                   select $"{cell.Key},{(cell.KnownFrom <= extraction ? 1 : 0)},2000,{date:yyyy-MM-dd}";
        await server.SendAsync(["import"], "study,period,site,stratum,observed,doses,extracted_at", rows);
    }
}
