using Sequential.Benchmarks.Solver;

var (tool, rest) =
    args is ["--tool", var given, .. var others] ? (given, others) : (WholeProcess.Built("Cli", "sequential"), args);
if (rest.Length > 1 || !rest.Append(tool).All(File.Exists))
{
    Console.Error.WriteLine("""
        Usage: dotnet run --project benchmarks/Solver -- [--tool TOOL] [BASELINE]

        TOOL is the path of an installed `sequential`, to time in place of this checkout's build.
        BASELINE is the path of another solver to run beside ours. It is called as `BASELINE T M alpha`,
        and must print the critical value, the evaluations it took and its milliseconds.
        """);
    return 2;
}

var baseline = rest is [var path] ? new Baseline(Path.GetFullPath(path)) : null;
Tables.Processes(Path.GetFullPath(tool), baseline);
Tables.RiskSets(Path.GetFullPath(tool));
Timing.WarmUp();
Tables.Poisson(baseline);
Tables.OtherDesigns();
Tables.OtherCalculations();
Tables.Options();
return 0;
