using System.Globalization;
using Sequential.Benchmarks.Count;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
int? size = args is [_, var given] && int.TryParse(given, out var number) ? number : null;
switch (args)
{
    case [] or ["speed", ..]:
        await SpeedBenchmark.CompareAsync(size ?? 1_000_000);
        return 0;
    case ["scale", ..]:
        await SpeedBenchmark.ScaleAsync(size ?? 1_000_000);
        return 0;
    case ["steps", var protocol, var tables, var extractedAt]:
        SpeedBenchmark.ShowSteps(protocol, tables, DateOnly.Parse(extractedAt, CultureInfo.InvariantCulture));
        return 0;
    case ["alpha", ..]:
        await AlphaBenchmark.RunAsync(size ?? 10);
        return 0;
    default:
        Console.Error.WriteLine("Usage: speed [PEOPLE] | scale [PEOPLE] | steps PROTOCOL TABLES EXTRACTED-AT | alpha [SEASONS]");
        return 2;
}
