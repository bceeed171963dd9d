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
        long[] onsets = [.. Enumerable.Range(1, 70).Select(day => day is 4 or 5 ? 24 : 14)];
        (string Name, Action Run)[] calculations =
        [
            ("Smallest limit for 90% power at RR 1.5", () => MaxSprt.SampleSize(design, 1.5, 0.9, OneThread)),
            ("Smallest limit for 90% power at RR 1.05", () => MaxSprt.SampleSize(design, 1.05, 0.9, OneThread)),
            ("A look, from 20 to 21 expected", () => test.Look(Sample.Expected(21))),
            ("A last look, from 20 to 1e10 expected", () => test.Look(Sample.Expected(1e10))),
            ("A look at 3,000 events in 300 ratios", () => SequentialTest.Start(matched, null).Look(ratios)),
            ("RR and interval, 1e10 events", () => Estimate.Of(design, Sample.Expected(1e10), 10_000_000_000)),
            ("RR and interval, 3,000 events in 300 ratios", () => Estimate.Of(matched, ratios, 1_100)),
            ("The interval for all looks, 27 events", () => AnytimeInterval.Of(design, Sample.Expected(9.58), 27)),
            ("A scan of 1,000 events over 70 days, with p near 0.1", () => TemporalScan.Of(onsets)),
        ];
        Header("Calculation", "One thread");
        foreach (var (name, run) in calculations)
        {
            Row(name, Show(Best(() => Milliseconds(run))[0]));
        }
    }

    public static void Options()
    {
        var spends = new Design(100, boundary: Boundary.Spending);
        var conditional = new Design(1, model: Model.Conditional, historicalEvents: 20);
        (string Name, Action Run, Action? Yardstick)[] calculations =
        [
            ("100 Wald looks, against power spending",
                () => Looks(spends with { Spending = Spending.Wald }), () => Looks(spends)),
            ("Two tails at limit 20, against one", () => Value(new(20) { Tails = Tails.Two }), () => Value(new(20))),
            ("Two tails at limit 1,000, against one", () => Value(new(1_000) { Tails = Tails.Two }), () => Value(new(1_000))),
            ("Dispersion 25 at limit 40,000, against none",
                () => Value(new(40_000) { Dispersion = 25 }), () => Value(new(40_000))),
            ("Event limit 20, on 20 historical events", () => Value(conditional.WithEventLimit(20)), null),
            ("Optimize 100 binomial events", () => Optimize(new(100, model: Model.Binomial, ratio: 1), 2.2), null),
            ("Optimize 1,000 binomial events", () => Optimize(new(1_000, model: Model.Binomial, ratio: 1), 1.3), null),
            ("Optimize 500 Poisson looks", () => Optimize(new(500, groupSizes: [1]), 1.17), null),
        ];
        Header("Calculation", "One thread", "Against its yardstick");
        foreach (var (name, run, yardstick) in calculations)
        {
            var best = Best(() => Milliseconds(run), () => Milliseconds(yardstick ?? (() => { })));
            Row(name, Show(best[0]), yardstick is null ? "" : $"{best[0] / best[1]:F1}×");
        }

        static void Value(Design design) => MaxSprt.CriticalValue(design, OneThread);

        static void Optimize(Design design, double rr) => MaxSprt.Optimize(design, rr, 0.9, options: OneThread);

        static SequentialTest Looks(Design design) => Enumerable.Range(1, 100)
            .Aggregate(SequentialTest.Start(design, null), (test, size) => test.Look(Sample.Expected(size)));
    }

    /// <summary>Two files of 20,000 strata in 104 looks, of which one has a ratio for each.</summary>
    public static void RiskSets(string tool)
    {
        var folder = Directory.CreateTempSubdirectory();
        var best = Best(
            Analyze("sets", "cases,controls,ratio", set => $"{set % 3 / 2},{1 - (set % 3 / 2)},{1.5 + (set / 2e4)}",
                "--model binomial --ratio 2 --boundary spending"),
            Analyze("poisson", "observed,expected", set => $"1,{0.5 + (set / 2e4)}", "--boundary spending"));
        Header("Whole process", "Time", "Against a Poisson file");
        Row("`analyze` of 20,000 risk sets in 104 looks", Show(best[0]), $"{best[0] / best[1]:F1}×");
        folder.Delete(recursive: true);

        Func<double> Analyze(string name, string columns, Func<int, FormattableString> counts, string design)
        {
            var path = Path.Combine(folder.FullName, name);
            File.WriteAllLines(path, Enumerable.Range(0, 20_000)
                .Select(set => $"{(set % 104) + 1},set{set},{FormattableString.Invariant(counts(set))}")
                .Prepend($"period,stratum,{columns}"));
            return new WholeProcess(tool, $"analyze \"{path}\" -T 25000 --allow spelling {design}").Milliseconds;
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
