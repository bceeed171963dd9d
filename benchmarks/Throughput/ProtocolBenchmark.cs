using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>A protocol's plan, and its weekly cycle beside a plain import of the same reports.</summary>
internal static class ProtocolBenchmark
{
    private const int Products = 4, Outcomes = 25, Sites = 4, Strata = 6, EarlierWeeks = 20, Turns = 5;

    public static async Task PlanAsync()
    {
        using var folder = new TemporaryFolder();
        Console.WriteLine("| 2,000 studies, with limits from 0.25 to 500 | Seconds |\n|---|--:|");
        foreach (var design in new[] { "boundary: flat", "spending: wald" })
        {
            var outcomes = Enumerable.Range(1, 2_000)
                .Select(index => $"  o{index}: {{risk_window: 1-42, design: {{limit: {index / 4.0}}}}}");
            await File.WriteAllTextAsync(folder.Combine("plan.yaml"), $$"""
                name: plan
                start: 2020-01-01
                end: 2020-06-30
                products: {alpha: {} }
                comparators: {historical: {} }
                design: { {{design}} }
                outcomes:
                {{string.Join('\n', outcomes)}}
                """);
            var seconds = await TimeAsync(() => ToolProcess.RunAsync("plan", folder.Combine("plan.yaml"), "--csv"));
            Console.WriteLine($"| {design} | {seconds:F1} |");
        }
    }

    public static async Task CycleAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        await using var network = await Network.StartAsync(bench.Postgres, studies: 1, sites: 1);
        foreach (var name in new[] { "cycled", "imported" })
        {
            await File.WriteAllTextAsync(folder.Combine($"{name}.yaml"), ProtocolOf(name));
            (await network.Server.RunAsync("studies", "add", folder.Combine($"{name}.yaml"))).Succeeded();
        }

        var week = EarlierWeeks - 2;
        string[] cycle = ["cycle", folder.Combine("selected.csv"), "--protocol", "cycled", "--out", folder.Combine("out")];
        string[] import = ["import", folder.Combine("named.csv")];
        for (var warmUp = 0; warmUp < 2; warmUp++)
        {
            await WriteWeekAsync();
            await RunAsync(cycle);
            await RunAsync(import);
        }

        var (cycled, imported, ratio) =
            await Bench.InTurnsAsync(Turns, () => RunAsync(cycle), () => RunAsync(import), WriteWeekAsync);
        Console.WriteLine("| Command | Seconds | CPU: server | PostgreSQL | Time against the import |\n|---|--:|--:|--:|--:|");
        Console.WriteLine($"| cycle | {cycled} | {ratio} |\n| import | {imported} | |");

        Task<Usage> RunAsync(string[] command) => Usage.OfAsync(network, () => TimeAsync(() => network.Server.RunAsync(command)));

        async Task WriteWeekAsync()
        {
            const string Rest = "site,stratum,period,extracted_at,observed,expected";
            week++;
            await File.WriteAllLinesAsync(
                folder.Combine("selected.csv"),
                    Rows(week, (product, outcome) => $"{product},{outcome}").Prepend($"product,outcome,{Rest}"));
            await File.WriteAllLinesAsync(
                folder.Combine("named.csv"),
                Rows(week, (product, outcome) => $"imported/{product}/{outcome}/historical").Prepend($"study,{Rest}"));
        }
    }

    private static string ProtocolOf(string name) => $$"""
        name: {{name}}
        start: 2019-12-30
        sites: [{{string.Join(", ", Names("site", Sites))}}]
        products: { {{string.Join(", ", Names("p", Products).Select(product => $"{product}: {{}}"))}} }
        outcomes: { {{string.Join(", ", Names("o", Outcomes).Select(outcome => $"{outcome}: {{risk_window: 1-42}}"))}} }
        comparators: {historical: {} }
        design: {limit: 300, spending: wald}
        """;

    /// <summary>
    /// Every site restates every week. Each has one event a week in each study, as expected, so all stay quiet.
    /// </summary>
    private static IEnumerable<string> Rows(int weeks, Func<string, string, string> study)
    {
        var extractedAt = new DateOnly(2019, 12, 29).AddDays(7 * weeks).ToString("O", null);
        return
            from product in Names("p", Products)
            from outcome in Names("o", Outcomes)
            from site in Names("site", Sites)
            from stratum in Enumerable.Range(0, Strata)
            from week in Enumerable.Range(1, weeks)
            let observed = week % Strata == stratum ? 1 : 0
            select $"{study(product, outcome)},{site},age-{stratum},{Network.PeriodOf(week)},{extractedAt},{observed},0.1667";
    }

    private static IEnumerable<string> Names(string prefix, int count) =>
        Enumerable.Range(1, count).Select(index => $"{prefix}{index}");

    private static async Task<double> TimeAsync(Func<Task<ToolResult>> run)
    {
        var started = Stopwatch.GetTimestamp();
        (await run()).Succeeded();
        return Stopwatch.GetElapsedTime(started).TotalSeconds;
    }
}
