namespace Sequential.Benchmarks.Throughput;

/// <summary>The server's CPU time for each week's calibrated list of large simulated studies that share no design.</summary>
internal static class CalibrationBenchmark
{
    private const int Studies = 100;
    private const int Controls = 30;
    private const int Weeks = 8;

    public static async Task RunAsync(Bench bench)
    {
        var ours = await MeasureAsync(bench, ToolProcess.Executable);
        var other = await MeasureAsync(bench, bench.Other);
        Console.WriteLine("| Week | CPU seconds | The other | Against the other |\n|--:|--:|--:|--:|");
        for (var week = 0; week < Weeks; week++)
        {
            Console.WriteLine($"| {week + 1} | {ours[week]:F2} | {other[week]:F2} | {ours[week] / other[week]:F2}× |");
        }
    }

    private static async Task<List<double>> MeasureAsync(Bench bench, string tool)
    {
        await using var server = await BenchServer.StartAsync(bench, tool);
        var random = new Random(1);
        var studies = Enumerable.Range(0, Studies + Controls)
            .Select(study => (
                Name: Network.NameOf(study),
                Limit: 2_000 + (30 * study),
                IsControl: study >= Studies,
                Rr: Math.Exp(0.1 + (0.2 * Normal(random)))))
            .ToList();
        await server.SendAsync(
            ["studies", "add"],
            "study,limit,family,negative_control",
            studies.Select(one => $"{one.Name},{one.Limit},f,{one.IsControl}"));

        List<double> seconds = [];
        for (var week = 1; week <= Weeks; week++)
        {
            var rows = from study in studies
                       let expected = (double)study.Limit / Weeks
                       let mean = study.Rr * expected
                       select $"{study.Name},{week},{Math.Round(mean + (Math.Sqrt(mean) * Normal(random)))},{expected}";
            await server.SendAsync(["import"], "study,period,observed,expected", rows);
            seconds.Add((await server.GetAsync("discoveries")).ServerSeconds);
        }

        return seconds;
    }

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
