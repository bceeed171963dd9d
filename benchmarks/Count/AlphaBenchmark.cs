using Sequential.Contracts;

namespace Sequential.Benchmarks.Count;

/// <summary>How often studies signal when simulated patients have no effect.</summary>
internal static class AlphaBenchmark
{
    private const int Outcomes = 100;

    public static async Task RunAsync(int seasons)
    {
        List<Study> studies = [];
        for (var seed = 1; seed <= seasons; seed++)
        {
            studies.AddRange(await SimulatedSeason.AnalyzeAsync(Outcomes, "--rr", "1", "--seed", $"{seed}"));
        }

        Console.WriteLine("| Comparator | Doses | Studies | False signals | Observed over expected |");
        Console.WriteLine("|---|---|--:|--:|--:|");
        var groups = studies.GroupBy(study => (Comparator: study.Name.Split('/')[^1], IsOfAll: !study.Name.Contains("dose-")));
        foreach (var alike in groups)
        {
            var share = alike.Average(study => study.Signal is null ? 0.0 : 1);
            var error = Math.Sqrt(share * (1 - share) / alike.Count());
            var ratio = alike.Sum(study => study.Observed) / alike.Sum(study => study.Expected);
            Console.WriteLine($"| {alike.Key.Comparator} | {(alike.Key.IsOfAll ? "All" : "Dose 2")} | {alike.Count():N0} | "
                + $"{share:P1} ± {error:P1} | {ratio:F3} |");
        }
    }
}
