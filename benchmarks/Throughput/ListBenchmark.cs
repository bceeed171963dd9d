namespace Sequential.Benchmarks.Throughput;

/// <summary>
/// The list of 10,000 studies with their figures, as the tool fetches it, from this build's server and another's.
/// </summary>
internal static class ListBenchmark
{
    private const int Studies = 10_000;
    private const int Weeks = 3;
    private const int WarmUps = 5;
    private const int Turns = 15;

    public static async Task RunAsync(Bench bench)
    {
        await using var ours = await LoadAsync(bench, ToolProcess.Executable);
        await using var other = await LoadAsync(bench, bench.Other);
        var pages = await ours.StudyPagesAsync();
        await Bench.InTurnsAsync(WarmUps, () => ListAsync(ours, pages), () => ListAsync(other, pages));
        var (one, theirs, ratio) = await Bench.InTurnsAsync(Turns, () => ListAsync(ours, pages), () => ListAsync(other, pages));

        Console.WriteLine("| Seconds | Server's CPU | The other's | Its CPU | Time against the other |\n|--:|--:|--:|--:|--:|");
        Console.WriteLine(
            $"| {one.Seconds:F2} | {one.ServerSeconds:F2} s | {theirs.Seconds:F2} | {theirs.ServerSeconds:F2} s | {ratio} |");
    }

    private static async Task<BenchServer> LoadAsync(Bench bench, string tool)
    {
        var random = new Random(1);
        var server = await BenchServer.StartAsync(bench, tool);
        var names = Enumerable.Range(0, Studies).Select(NameOf).ToList();
        await server.SendAsync(["studies", "add"], "study,limit", names.Select(name => $"{name},100"));
        await server.SendAsync(
            ["import"],
            "study,period,observed,expected",
            from name in names
            from week in Enumerable.Range(1, Weeks)
            select $"{name},{week},{random.Next(2, 8)},{4 + random.NextDouble():F3}");
        return server;
    }

    private static async Task<Usage> ListAsync(BenchServer server, List<string> pages)
    {
        var total = new Usage(0, 0, 0, 0);
        foreach (var url in pages)
        {
            var usage = await server.GetAsync(url);
            total = new(total.Seconds + usage.Seconds, total.ServerSeconds + usage.ServerSeconds, 0, 0);
        }

        return total;
    }

    private static string NameOf(int study) => $"study-{study}";
}
