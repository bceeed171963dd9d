using System.Globalization;
using System.Runtime.InteropServices;

namespace Sequential.Faults;

internal static class Program
{
    private const string Usage = """
        Usage: scripts/faults [--seed N] [--reports N] [--from TOOL] [--only FAULT,...]
        Sends simulated reports to three silos while it breaks them, their database and their broker, and checks what was stored.
          --seed N      Chooses the studies, the reports and the order of the faults (default 1)
          --reports N   From 1,000 to 1,000,000, not counting duplicates and invalid ones (default 100,000)
          --from TOOL   The release that the cluster starts with, and is upgraded from (default: a build of the last one)
          --only FAULTS Leaves out the other faults. The run prints each fault's name as it begins
        The exit code is 0 for a pass, 1 for a violation or a run that could not finish, and 2 for a wrong argument.
        """;

    private static async Task<int> Main(string[] arguments)
    {
        if (arguments is ["--help" or "-h"])
        {
            Console.WriteLine(Usage);
            return 0;
        }

        var seed = 1;
        var reports = 100_000;
        string? released = null;
        List<Fault> chosen = [.. Enum.GetValues<Fault>()];
        foreach (var pair in arguments.Chunk(2))
        {
            var understood = pair switch
            {
                ["--seed", var value] => int.TryParse(value, CultureInfo.InvariantCulture, out seed),
                ["--reports", var value] =>
                    int.TryParse(value, CultureInfo.InvariantCulture, out reports) && reports is >= 1_000 and <= 1_000_000,
                ["--from", var tool] => File.Exists(released = Path.GetFullPath(tool)),
                ["--only", var names] => TryParse(names, out chosen),
                _ => false,
            };
            if (!understood)
            {
                await Console.Error.WriteLineAsync($"Cannot use {Text.Quote(string.Join(' ', pair))}.\n{Usage}");
                return 2;
            }
        }

        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (chosen.Contains(Fault.FullDisk) && !SmallDisk.IsPossible)
        {
            await Console.Error.WriteLineAsync("The full disk is left out, since it needs Linux's user and mount namespaces.");
            chosen.Remove(Fault.FullDisk);
        }

        if (released is null)
        {
            chosen.Remove(Fault.Upgrade);
        }

        var plan = new Plan(seed, reports, [.. InOrder(seed).Where(chosen.Contains)]);
        return await RunAsync(chosen.Contains(Fault.Upgrade) ? plan with { Released = released } : plan);
    }

    /// <summary>The other faults are for this build and for the first primary. A failover leaves no standby.</summary>
    private static Fault[] InOrder(int seed)
    {
        Fault[] last = [Fault.FreezePrimary, Fault.Failover];
        var others = Enum.GetValues<Fault>().Except([Fault.Upgrade, .. last]).ToArray();
        new Random(seed).Shuffle(others);
        return [Fault.Upgrade, .. others, .. last];
    }

    private static bool TryParse(string names, out List<Fault> faults)
    {
        var named = names.Split(',').ToHashSet(StringComparer.OrdinalIgnoreCase);
        faults = [.. Enum.GetValues<Fault>().Where(fault => named.Contains($"{fault}"))];
        return faults.Count == named.Count;
    }

    private static async Task<int> RunAsync(Plan plan)
    {
        using var stop = new CancellationTokenSource();
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
        try
        {
            await using var run = new FaultRun(plan, Console.Error);
            var result = await run.RunAsync(stop.Token);
            Console.WriteLine(result.ToMarkdown());
            if (result.Violations.Count > 0)
            {
                var logs = Directory.CreateTempSubdirectory("sequential-faults-").FullName;
                await run.SaveLogsAsync(logs);
                await Console.Error.WriteLineAsync($"The silos' logs are in {logs}.");
            }

            return result.Violations.Count > 0 ? 1 : 0;
        }
        catch (Exception fault)
        {
            await Console.Error.WriteLineAsync(stop.IsCancellationRequested ? "Interrupted." : $"The run failed: {fault}");
            return stop.IsCancellationRequested ? 130 : 1;
        }

        // The process stays until it has ended the others.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }
    }
}
