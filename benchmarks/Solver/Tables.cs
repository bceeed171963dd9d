using Sequential.Statistics;
using static Sequential.Benchmarks.Solver.Timing;

namespace Sequential.Benchmarks.Solver;

/// <summary>Measures, and prints Markdown. Each ratio is of two times taken in the same rounds.</summary>
internal static class Tables
{
    public static void Poisson(Baseline? baseline)
    {
        Header("Poisson limit", "One thread", "All cores", "Against a tenth of the limit", "Baseline", "Baseline / one thread");
        foreach (var limit in new[] { 21, 101, 301, 1_001, 10_000, 100_000, 1_000_000 })
        {
            var design = new Design(limit);
            var value = MaxSprt.CriticalValue(design).Value.GetValueOrDefault();
            var best = Best(
                () => baseline?.Milliseconds(design, value) ?? 0,
                () => Milliseconds(() => MaxSprt.CriticalValue(design)),
                () => Solve(design),
                () => Solve(new Design(limit / 10.0)));
            Row(
                $"{limit:N0}",
                Show(best[2]),
                Show(best[1]),
                $"{best[2] / best[3]:F1}×",
                baseline is null ? "" : Show(best[0]),
                baseline is null ? "" : $"{best[0] / best[2]:F1}×");
        }
    }

    public static void OtherDesigns()
    {
        (string Name, Func<int, Design> Build)[] kinds =
        [
            ("Binomial, ratio 1", limit => new Design(limit, model: Model.Binomial, ratio: 1)),
            ("Binomial, ratio 3.5", limit => new Design(limit, model: Model.Binomial, ratio: 3.5)),
            ("Poisson, 500 looks", limit => new Design(limit, groupSizes: [limit / 500.0])),
            ("Conditional, history = limit", limit => new Design(limit, model: Model.Conditional, historicalEvents: limit)),
        ];
        Header("Design", "Limit", "One thread", "Against Poisson");
        int[] limits = [1_000, 100_000];
        foreach (var (name, design) in kinds.SelectMany(kind => limits.Select(limit => (kind.Name, kind.Build(limit)))))
        {
            var best = Best(() => Solve(design), () => Solve(new Design(design.Limit)));
            Row(name, $"{design.Limit:N0}", Show(best[0]), $"{best[0] / best[1]:F1}×");
        }
    }

    public static void OtherCalculations()
    {
        var design = new Design(100);
        var test = SequentialTest.Start(design, MaxSprt.CriticalValue(design).Value).Look(Sample.Expected(20));
        var matched = new Design(100_000, model: Model.Binomial, boundary: Boundary.Spending, ratio: 1);
        var ratios = Sample.Events(Enumerable.Range(1, 300).Select(i => (i / 50.0, 10L)));
        (string Name, Action Run)[] calculations =
        [
            ("Smallest limit for 90% power at RR 1.5", () => MaxSprt.SampleSize(design, 1.5, 0.9, OneThread)),
            ("Smallest limit for 90% power at RR 1.05", () => MaxSprt.SampleSize(design, 1.05, 0.9, OneThread)),
            ("A look, from 20 to 21 expected", () => test.Look(Sample.Expected(21))),
            ("A last look, from 20 to 1e10 expected", () => test.Look(Sample.Expected(1e10))),
            ("A look at 3,000 events in 300 ratios", () => SequentialTest.Start(matched, null).Look(ratios)),
            ("RR and interval, 25 events", () => Estimate.Of(design, Sample.Expected(20), 25)),
            ("RR and interval, 1e10 events", () => Estimate.Of(design, Sample.Expected(1e10), 10_000_000_000)),
            ("RR and interval, 3,000 events in 300 ratios", () => Estimate.Of(matched, ratios, 1_100)),
        ];
        Header("Calculation", "One thread");
        foreach (var (name, run) in calculations)
        {
            Row(name, Show(Best(() => Milliseconds(run))[0]));
        }
    }

    /// <summary>Processes from start to exit.</summary>
    public static void Processes(string tool, Baseline? baseline)
    {
        Header("Whole process", "Time", "Peak memory", "Yardstick", "Its time", "Against it");
        var hello = new WholeProcess(WholeProcess.Built("Hello", "hello"), "--limit 20");
        (string Arguments, string Name, WholeProcess? Yardstick)[] runs =
        [
            ("cv --limit 20", "Hello-world", hello),
            ("cv --limit 20 --json", "Hello-world", hello),
            ("cv --limit 1000000", "Baseline", baseline is null ? null : new(baseline.Path, "1000000 4 0.05")),
        ];
        foreach (var (arguments, name, yardstick) in runs)
        {
            var ours = new WholeProcess(tool, arguments);
            var best = Best(ours.Milliseconds, () => yardstick?.Milliseconds() ?? 0);
            string[] against = yardstick is null ? ["", "", ""] : [name, Show(best[1]), $"{best[0] / best[1]:F2}×"];
            Row([$"`sequential {arguments}`", Show(best[0]), $"{ours.PeakMegabytes():F0} MB", .. against]);
        }
    }

    private static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Console.WriteLine("|---|" + string.Concat(Enumerable.Repeat("--:|", columns.Length - 1)));
    }

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
