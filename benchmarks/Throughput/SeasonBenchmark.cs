using System.Diagnostics;

namespace Sequential.Benchmarks.Throughput;

/// <summary>What a season of weekly extractions costs, offline and on a server.</summary>
internal static class SeasonBenchmark
{
    private const int Studies = 10;
    private const int Turns = 3;
    private const int Withdrawals = 40;

    /// <summary>One week's CPU time is too noisy, so each figure is of this many weeks.</summary>
    private const int WeeksTogether = 3;

    private static readonly SimulatedSeason Season =
        new([.. Enumerable.Range(0, Studies).Select(study => ($"study-{study}", 1.0))]);

    public static async Task AnalyzeAsync(Bench bench)
    {
        using var folder = new TemporaryFolder();
        var studies = folder.Combine("studies.csv");
        var reports = folder.Combine("reports.csv");
        await File.WriteAllLinesAsync(studies, Season.Studies.Prepend(SimulatedSeason.StudiesHeader));
        await File.WriteAllLinesAsync(reports, Season.AllRows.Prepend(SimulatedSeason.ReportsHeader));
        string[] arguments = ["analyze", reports, "--studies", studies, "--csv"];

        var (ours, theirs, ratio) = await Bench.InTurnsAsync(
            Turns, () => RunToolAsync(ToolProcess.Executable, arguments), () => RunToolAsync(bench.Other, arguments));

        Console.WriteLine("| Build | Seconds | CPU seconds | Peak memory, MB | Time against the other |\n|---|--:|--:|--:|--:|");
        Console.WriteLine($"| This | {ours.Seconds:F1} | {ours.ServerSeconds:F1} | {ours.StoredBytes / 1e6:F0} | {ratio} |");
        Console.WriteLine($"| The other | {theirs.Seconds:F1} | {theirs.ServerSeconds:F1} | {theirs.StoredBytes / 1e6:F0} | |");
    }

    public static async Task ServeAsync(Bench bench)
    {
        Console.WriteLine(
            "| Build | CPU a row, µs: week 13 | Week 52 | A study's export, MB | Figures, ms | After 40 withdrawals |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        Console.WriteLine($"| This | {await ServeAsync(bench, ToolProcess.Executable)} |");
        Console.WriteLine($"| The other | {await ServeAsync(bench, bench.Other)} |");
    }

    private static async Task<string> ServeAsync(Bench bench, string tool)
    {
        await using var server = await BenchServer.StartAsync(bench, tool);
        await server.SendAsync(["studies", "add"], SimulatedSeason.StudiesHeader, Season.Studies);
        List<(double Seconds, int Rows)> weeks = [];
        for (var week = 1; week <= SimulatedSeason.Weeks; week++)
        {
            var rows = Season.Extraction(week).ToList();
            var before = server.CpuSeconds();
            await server.SendAsync(["import"], SimulatedSeason.ReportsHeader, rows);
            weeks.Add((server.CpuSeconds() - before, rows.Count));
        }

        var export = (await server.RunAsync("export", "study-0", "--out", "-")).Length;
        var plain = await FiguresAsync(server);
        for (var week = 1; week <= Withdrawals; week++)
        {
            await server.RunAsync(
                "studies", "withdraw", "study-0", "--period", Network.PeriodOf(week), "--site", "site-0", "--stratum",
                "stratum-0",
                "--reason", "A benchmark");
        }

        return $"{PerRow(13):F0} | {PerRow(SimulatedSeason.Weeks):F0} | {export / 1e6:F2} | {plain:F0} | "
            + $"{await FiguresAsync(server):F0}";

        double PerRow(int week)
        {
            var latest = weeks[(week - WeeksTogether)..week];
            return 1e6 * latest.Sum(one => one.Seconds) / latest.Sum(one => one.Rows);
        }
    }

    /// <returns>The median of eleven answers, in milliseconds.</returns>
    private static async Task<double> FiguresAsync(BenchServer server)
    {
        List<double> seconds = [];
        while (seconds.Count < 11)
        {
            seconds.Add((await server.GetAsync("/api/v1/studies/study-0/figures")).Seconds);
        }

        return 1_000 * seconds.Order().ElementAt(seconds.Count / 2);
    }

    /// <returns>The tool's time and CPU time, with its peak memory as the bytes.</returns>
    private static async Task<Usage> RunToolAsync(string tool, string[] arguments)
    {
        var started = Stopwatch.GetTimestamp();
        using var process = Process.Start(new ProcessStartInfo(tool, arguments) { RedirectStandardOutput = true })!;
        var reading = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        Usage usage = new(0, 0, 0, 0);
        while (!process.WaitForExit(TimeSpan.FromMilliseconds(20)))
        {
            usage = Sample(process) ?? usage;
        }

        await reading;
        return process.ExitCode == 0
            ? usage with { Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds }
            : throw new InvalidOperationException($"{tool} failed with exit code {process.ExitCode}.");
    }

    private static Usage? Sample(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 > 0
                ? new(0, process.TotalProcessorTime.TotalSeconds, 0, process.PeakWorkingSet64)
                : null;
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It ended between the wait and the question.
            return null;
        }
    }
}
