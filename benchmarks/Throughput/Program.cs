using System.Globalization;
using Sequential.Benchmarks.Throughput;

Dictionary<string, Func<PrivatePostgres, Task>> benchmarks = new()
{
    ["import"] = ImportBenchmark.RunAsync,
    ["queue"] = QueueBenchmark.RunAsync,
    ["history"] = HistoryBenchmark.RunAsync,
    ["scale"] = ScaleBenchmark.RunAsync,
    ["dashboard"] = DashboardBenchmark.RunAsync,
};
if (args.Length == 0 || !Array.TrueForAll(args, benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Usage: dotnet run --project benchmarks/Throughput -- {string.Join('|', benchmarks.Keys)} ...");
    return 2;
}

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
foreach (var name in args)
{
    await using var postgres = await PrivatePostgres.StartAsync();
    Console.WriteLine($"\n{name}\n");
    await benchmarks[name](postgres);
}

return 0;
