using MathNet.Numerics.Distributions;
using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

/// <summary>
/// A simulated network of 5 sites and 20 outcomes, which has sent two extractions and is about to send a third.
/// </summary>
/// <remarks>
/// Sites differ in size, uptake and how much they record. Outcomes run from 3 to 300 events a season. A third of events come on
/// record up to three weeks late, and one in a hundred is taken back at each extraction.
/// </remarks>
internal sealed class SimulatedCycle
{
    private const int Outcomes = 20;
    private const int LastWeek = 14;

    public static readonly string[] Sites = ["A", "B", "C", "D", "E"];

    private static readonly double[] Sizes = [0.35, 0.25, 0.2, 0.12, 0.08];
    private static readonly double[] OnRecordAfterWeeks = [0.67, 0.87, 0.96, 1];

    // A limit that no look reaches before its delay keeps the solver out of a simulation of data quality.
    private static readonly StudyDesign Design = new() { Limit = 2_000, Delay = 1_999, Boundary = Boundary.Spending };

    private readonly List<(StudyState State, List<Report> Next, List<Report> NextWithEffect)> _studies = [];

    public SimulatedCycle(int seed)
    {
        var random = new Random(seed);
        var uptake =
            Array.ConvertAll(Sites, _ => Enumerable.Range(0, LastWeek + 1).Select(_ => 0.5 + random.NextDouble()).ToArray());
        for (var outcome = 0; outcome < Outcomes; outcome++)
        {
            var weekly = 3 * Math.Pow(100, outcome / (Outcomes - 1.0)) / LastWeek;
            List<Row> rows =
            [
                .. from site in Enumerable.Range(0, Sites.Length)
                   let recorded = 0.7 + (0.6 * random.NextDouble())
                   from week in Enumerable.Range(2, LastWeek - 1)
                   let expected = weekly * Sizes[site] * uptake[site][week]
                   select new Row(
                       Sites[site], week, expected, Events(random, recorded * expected),
                       Poisson.Sample(random, 4 * recorded * expected * OnRecordAfterWeeks[0])),
            ];
            var study = new Scenario(new Registration { Design = Design, Sites = Sites, Outcome = $"outcome {outcome}" });
            study.Submit([.. Extract(rows, LastWeek - 2), .. Extract(rows, LastWeek - 1)]);
            _studies.Add((study.State, Extract(rows, LastWeek), Extract(rows, LastWeek, withEffect: true)));
        }
    }

    /// <summary>The flags of the third extraction.</summary>
    /// <param name="fault">What a faulty feed makes of an outcome's report.</param>
    /// <param name="withEffect">Whether the last week's risk is five times as high, at every site and in every outcome.</param>
    public List<QualityFlag> Flags(Func<int, Report, Report>? fault = null, bool withEffect = false) => DataQuality.Flags(
        _studies.Select((study, outcome) =>
        {
            var reports = (withEffect ? study.NextWithEffect : study.Next)
                .Select(report => fault?.Invoke(outcome, report) ?? report);
            return study.State.AnswerTo(
                new SubmitReports(new() { Reports = [.. reports] })).Changes! with
            { Study = $"{outcome}" };
        }));

    /// <summary>Each event's weeks until it is on record, and until it is taken back.</summary>
    private static (int Delay, int Lasts)[] Events(Random random, double mean) =>
    [
        .. Enumerable.Range(0, Poisson.Sample(random, mean))
            .Select(_ => random.NextDouble())
            .Select(share => (Array.FindIndex(OnRecordAfterWeeks, known => share < known), Geometric.Sample(random, 0.01))),
    ];

    private static List<Report> Extract(List<Row> rows, int week, bool withEffect = false) =>
    [
        .. from row in rows
           where row.Week <= week
           let age = week - row.Week
           let events = row.Events.Count(one => one.Delay <= age && age < one.Lasts) + (withEffect && age == 0 ? row.Excess : 0)
           select Of(
               Week(row.Week), events, Math.Round((decimal)row.Expected, 6), row.Site) with { ExtractedAt = At(EndOf(week)) },
    ];

    private sealed record Row(string Site, int Week, double Expected, (int Delay, int Lasts)[] Events, int Excess);
}
