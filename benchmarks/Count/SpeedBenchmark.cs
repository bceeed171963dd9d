using System.Globalization;

namespace Sequential.Benchmarks.Count;

/// <summary>The CPU time and the memory of the whole process <c>sequential count</c>. It needs Linux.</summary>
internal static class SpeedBenchmark
{
    private const int Turns = 3;

    public static async Task CompareAsync(int people)
    {
        using var tables = new SimulatedTables(people);
        tables.CopyToParquet();
        Console.WriteLine($"| {people:N0} people | One read | `count` | Ratio | Memory | A query for each outcome | Ratio |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|");
        foreach (var format in (string[])["csv", "parquet"])
        {
            List<(double Read, Run Count)> turns = [];
            for (var turn = 0; turn < Turns; turn++)
            {
                turns.Add((CpuOfQuery(tables, format, "read-once"), await CountAsync(tables, format)));
            }

            var (read, count) = turns.OrderBy(turn => turn.Count.Seconds / turn.Read).ElementAt(Turns / 2);
            var usual = Enumerable.Range(0, SimulatedTables.Outcomes)
                .Sum(outcome => CpuOfQuery(tables, format, "one-outcome", SimulatedTables.CodeOf(outcome)));
            Console.WriteLine($"| {format} | {read:F2} s | {count.Seconds:F1} s | {count.Seconds / read:F1} | "
                + $"{count.Bytes >> 20:N0} MiB | {usual:F1} s | {usual / read:F0} |");
        }
    }

    public static async Task ScaleAsync(int people)
    {
        List<Run> runs = [];
        foreach (var size in (int[])[people, 10 * people])
        {
            using var tables = new SimulatedTables(size);
            var run = await CountAsync(tables, "csv", "--memory", "2GB");
            runs.Add(run);
            Console.WriteLine($"{size:N0} people: {run.Seconds:F1} s of CPU, {run.Bytes >> 20:N0} MiB");
        }

        Console.WriteLine($"Ten times the people take {runs[1].Seconds / runs[0].Seconds:F1} times as long.");
    }

    /// <summary>Where the time goes, on any tables.</summary>
    public static void ShowSteps(string protocol, string tables, DateOnly extractedAt)
    {
        using var folder = new TemporaryFolder();
        var request = new CountRequest
        {
            Protocol = ProtocolFile.Read(File.ReadAllText(protocol)).Value!,
            Data = new PatientFolder(tables),
            Site = "North",
            ExtractedAt = extractedAt,
            Out = folder.Combine("out"),
            Private = folder.Combine("private"),
        };
        var current = "start";
        var since = Environment.CpuUsage.TotalTime;
        var outcome = SiteCount.Run(request, (step, _) => Begin(step), default);
        Begin("");
        Console.WriteLine(outcome.Refusal?.ToString() ?? $"{since.TotalSeconds,6:F2} s  in all");

        void Begin(string step)
        {
            var now = Environment.CpuUsage.TotalTime;
            Console.WriteLine($"{(now - since).TotalSeconds,6:F2} s  {Environment.WorkingSet >> 20,5} MiB  {current}");
            current = step;
            since = now;
        }
    }

    private static double CpuOfQuery(SimulatedTables tables, string format, string query, params string[] parameters)
    {
        using var text = new StreamReader(typeof(SpeedBenchmark).Assembly.GetManifestResourceStream(query)!);
        using var connection = tables.Connect(format);
        var before = Environment.CpuUsage.TotalTime;
        SimulatedTables.Run(connection, text.ReadToEnd(), parameters);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static async Task<Run> CountAsync(SimulatedTables tables, string format, params string[] flags)
    {
        using var folder = new TemporaryFolder();
        var before = CpuOfChildren();
        using var process = ToolProcess.Start(
        [
            "count", tables.Protocol, "--data", tables.FolderOf(format), "--site", "North",
            "--extracted-at", $"{tables.ExtractedAt:O}",
            "--out", folder.Combine("out"), "--private", folder.Combine("private"), .. flags,
        ]);
        var errors = process.StandardError.ReadToEndAsync();
        var bytes = 0L;
        while (!process.WaitForExit(milliseconds: 20))
        {
            bytes = Math.Max(bytes, PeakMemoryOf(process.Id));
        }

        return process.ExitCode == 0 ? new(CpuOfChildren() - before, bytes) : throw new InvalidOperationException(await errors);
    }

    private static long PeakMemoryOf(int process)
    {
        try
        {
            var line = File.ReadLines($"/proc/{process}/status")
                .FirstOrDefault(one => one.StartsWith("VmHWM", StringComparison.Ordinal));
            return line is null ? 0 : long.Parse(line["VmHWM:".Length..^"kB".Length], CultureInfo.InvariantCulture) << 10;
        }
        catch (IOException)
        {
            // It has just ended.
            return 0;
        }
    }

    /// <summary>The kernel adds a child's user and system time, in hundredths of a second, once the child has ended.</summary>
    private static double CpuOfChildren() => File.ReadAllText("/proc/self/stat").Split(')')[^1].Split(' ')[14..16]
        .Sum(ticks => long.Parse(ticks, CultureInfo.InvariantCulture)) / 100.0;

    private sealed record Run(double Seconds, long Bytes);
}
