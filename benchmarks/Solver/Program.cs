using Sequential.Benchmarks.Solver;

if (args.Length > 1 || (args is [var path] && !File.Exists(path)))
{
    Console.Error.WriteLine("""
        Usage: dotnet run --project benchmarks/Solver [BASELINE]

        BASELINE is the path of another solver to run beside ours. It is called as `BASELINE T M alpha`,
        and must print the critical value, the evaluations it took and its milliseconds.
        """);
    return 2;
}

Timing.WarmUp();
Tables.Poisson(args is [var baseline] ? new Baseline(Path.GetFullPath(baseline)) : null);
Tables.OtherDesigns();
Tables.OtherCalculations();
return 0;
