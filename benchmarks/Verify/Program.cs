using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using Sequential.Benchmarks.Verify;
using Sequential.Contracts;
using Sequential.Harness;
using Sequential.Surveillance;

const double MostMegabytes = 600;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args.Length > 1 || (args is [var folder] && !Directory.Exists(folder)))
{
    Console.Error.WriteLine(
        "Usage: dotnet run --project benchmarks/Verify [FOLDER]\n\nThe exports are left in FOLDER, if it is given.");
    return 2;
}

SimulatedExport[] exports =
[
    new(Studies: 10_000, Periods: 20, Sites: 5, PeriodsPerSubmission: 1),
    new(Studies: 4, Periods: 500, Sites: 500, PeriodsPerSubmission: 500),
    new(Studies: 1, Periods: 1_000, Sites: 1_000, PeriodsPerSubmission: 1),
    new(Studies: 1, Periods: 1_000, Sites: 1_000, PeriodsPerSubmission: 250),
];

using var temporary = new TemporaryFolder();
var largest = 0.0;
Console.WriteLine(
    "| Studies | Reports a submission | Events | Export | CPU time | Reports a second | Against making it | Peak memory |");
Console.WriteLine("|--:|--:|--:|--:|--:|--:|--:|--:|");
foreach (var (index, export) in exports.Index())
{
    var path = Path.Combine(args.FirstOrDefault(temporary.Path), $"export-{index + 1}.jsonl");
    var before = Environment.CpuUsage.TotalTime;
    export.Write(path);
    var making = Environment.CpuUsage.TotalTime - before;

    var (result, time, megabytes) = await VerifyAsync(path);
    if (!result.Ok || result.Reports != export.Reports)
    {
        throw new InvalidOperationException($"{result.Reports} reports verified. {string.Join(' ', result.Problems)}");
    }

    largest = Math.Max(largest, megabytes);
    Console.WriteLine(
        $"| {export.Studies:N0} | {export.Sites * export.PeriodsPerSubmission:N0} | {result.Events:N0} "
        + $"| {new FileInfo(path).Length / 1e6:F0} MB | {time.TotalSeconds:F1} s | {export.Reports / time.TotalSeconds:N0} "
        + $"| {time / making:F2}× | {megabytes:F0} MB |");
}

return largest < MostMegabytes ? 0 : 1;

// Linux keeps the high-water mark of a process's resident memory. Elsewhere the samples have to do.
static async Task<(Verification Result, TimeSpan Time, double Megabytes)> VerifyAsync(string path)
{
    using var tool = ToolProcess.Start(["verify", Path.GetFullPath(path), "--json"]);
    var (output, time, peak) = (tool.StandardOutput.ReadToEndAsync(), TimeSpan.Zero, 0L);
    try
    {
        for (; !tool.WaitForExit(10); tool.Refresh())
        {
            peak = Math.Max(peak, Math.Max(tool.PeakWorkingSet64, tool.WorkingSet64));
            time = tool.TotalProcessorTime;
        }
    }
    catch (Exception fault) when (fault is InvalidOperationException or Win32Exception && tool.WaitForExit(1_000))
    {
        // It ended between two samples.
    }

    return (JsonSerializer.Deserialize<Verification>(await output, SequentialJson.Options)!, time, peak / 1e6);
}
