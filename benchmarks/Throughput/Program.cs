using System.Globalization;
using Sequential.Benchmarks.Throughput;

Dictionary<string, Func<Bench, Task>> benchmarks = new()
{
    ["read"] = ReadBenchmark.RunAsync,
    ["import"] = bench => ImportBenchmark.RunAsync(bench, resident: true),
    ["load"] = bench => ImportBenchmark.RunAsync(bench, resident: false),
    ["backfill"] = BackfillBenchmark.RunAsync,
    ["queue"] = QueueBenchmark.RunAsync,
    ["history"] = HistoryBenchmark.RunAsync,
    ["withdraw"] = WithdrawalBenchmark.RunAsync,
    ["discoveries"] = DiscoveriesBenchmark.RunAsync,
    ["list"] = ListBenchmark.RunAsync,
    ["calibration"] = CalibrationBenchmark.RunAsync,
    ["study-page"] = StudyPageBenchmark.RunAsync,
    ["season"] = SeasonBenchmark.ServeAsync,
    ["season-offline"] = SeasonBenchmark.AnalyzeAsync,
    ["scale"] = bench => ScaleBenchmark.RunAsync(bench, resident: true),
    ["scale-load"] = bench => ScaleBenchmark.RunAsync(bench, resident: false),
    ["dashboard"] = DashboardBenchmark.RunAsync,
    ["plan"] = _ => ProtocolBenchmark.PlanAsync(),
    ["cycle"] = ProtocolBenchmark.CycleAsync,
};
var (other, names) = args is ["--other", var tool, .. var rest] ? (Path.GetFullPath(tool), rest) : (null, args);
if (names.Length == 0 || !Array.TrueForAll(names, benchmarks.ContainsKey))
{
    Console.Error.WriteLine(
        $"Usage: dotnet run --project benchmarks/Throughput -- [--other TOOL] {string.Join('|', benchmarks.Keys)} ...");
    return 2;
}

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
foreach (var name in names)
{
    await using var postgres = await PrivatePostgres.StartAsync();
    Console.WriteLine($"\n{name}\n");
    await benchmarks[name](new(postgres, other ?? ToolProcess.Executable));
}

return 0;
