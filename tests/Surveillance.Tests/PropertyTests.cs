using System.Text.Json;

namespace Sequential.Surveillance.Tests;

/// <summary>What must hold for any feed. Each seed is one random network.</summary>
public sealed class PropertyTests
{
    private static readonly string[] Sites = ["A", "B", "C"];

    private static readonly Design[] Designs = [new(15), new(40, minEvents: 1, delay: 2), new(20, boundary: Boundary.Spending)];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Loading_a_history_gives_the_looks_of_weekly_loading(int seed)
    {
        var random = new Random(seed);
        var reports = Feed(random);
        var (weekly, atOnce, oneByOne) = (Study(seed), Study(seed), Study(seed, Sites));

        reports.GroupBy(report => report.Period).ToList().ForEach(week => weekly.Submit([.. week]));
        reports.ForEach(report => oneByOne.Submit(report));
        atOnce.Submit(Shuffled(random, reports));

        Assert.Equal(weekly.Looks, atOnce.Looks);
        Assert.Equal(weekly.Looks, oneByOne.Looks);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Late_repeated_and_revised_reports_end_in_the_totals_of_the_newest_extracts(int seed)
    {
        var random = new Random(seed);
        var (cumulative, final) = (seed % 2 == 0, Feed(random));
        var sent = (cumulative ? RunningTotals(final) : final)
            .SelectMany(report =>
                new[] { report with { ExtractedAt = Day(9) }, report with { ExtractedAt = Day(9) }, Draft(random, report) });
        var study = Study(seed, seed % 4 < 2 ? Sites : []);

        foreach (var report in Shuffled(random, sent))
        {
            var before = study.Looks;
            study.Submit(new Submission { Cumulative = cumulative, Reports = [report] });
            Assert.Equal(before, study.Looks[..before.Count]);
        }

        Assert.Equal(
            (final.Sum(report => report.Observed), final.Sum(report => report.Expected)),
            (study.Study.Observed, study.Study.Expected));
        Assert.Equal(study.Looks.Select(look => look.AlphaSpent).Order(), study.Looks.Select(look => look.AlphaSpent));
        Assert.InRange(study.Looks[^1].AlphaSpent, 0, 0.05);
        Assert.All(study.Looks, look => Assert.Equal(look.Decision == Decision.Signal, look.Observed >= look.EventsToSignal));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_study_loaded_from_its_log_at_any_point_goes_on_as_if_it_had_stayed_in_memory(int seed)
    {
        var random = new Random(seed);
        var study = Study(seed, seed % 2 == 0 ? Sites : []);

        foreach (var reports in Shuffled(random, Feed(random)).Chunk(4))
        {
            var log = Chain.Append(null, "s", study.Events, new("test", Day(1), "x"))
                .Select(recorded => JsonSerializer.Deserialize<RecordedEvent>(
                    JsonSerializer.Serialize(recorded, SequentialJson.Options), SequentialJson.Options)!)
                .Aggregate((StudyLog?)null, StudyLog.Read)!;
            var loaded = log.State.Decide(new SubmitReports(new() { Reports = reports })).Value!;
            study.Submit(reports);

            Assert.Equal(JsonSerializer.Serialize(study.Study), JsonSerializer.Serialize(loaded.State.ToStudy()));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_flat_look_before_the_limit_signals_exactly_when_the_papers_formula_says(int seed)
    {
        var study = new Scenario(new Design(1_000, minEvents: 1 + (seed % 6)));

        study.Submit([.. Feed(new Random(seed))]);

        Assert.All(study.Looks.Where(look => look.EventsToSignal is not null), look =>
        {
            Assert.True(Signals(look.EventsToSignal!.Value, (double)look.Expected));
            Assert.False(Signals(look.EventsToSignal.Value - 1, (double)look.Expected));
        });

        bool Signals(long c, double mu) =>
            c >= study.State.Design.MinEvents && c > mu && mu - c + (c * Math.Log(c / mu)) >= study.Study.CriticalValue;
    }

    private static Scenario Study(int seed, params string[] sites) =>
        new(new Registration
        {
            Design = StudyDesign.From(
            Designs[seed % Designs.Length]),
            Sites = sites,
            Gate = GateKind.Period
        });

    private static List<Report> Feed(Random random) =>
        [.. Enumerable.Range(1, 12).SelectMany(
            _ => Sites, (period, site) => Of(period, random.Next(3), random.Next(1_500_000) / 1e6m, site))];

    private static Report Draft(Random random, Report final) =>
        final with { Observed = random.Next(4), Expected = random.Next(200) / 100m, ExtractedAt = Day(random.Next(1, 9)) };

    private static List<Report> RunningTotals(List<Report> reports) =>
    [
        .. reports.Select((report, index) => reports[..(index + 1)].FindAll(other => other.Site == report.Site) is var soFar
            ? report with { Observed = soFar.Sum(other => other.Observed), Expected = soFar.Sum(other => other.Expected) }
            : report),
    ];

    private static Report[] Shuffled(Random random, IEnumerable<Report> reports)
    {
        var shuffled = reports.ToArray();
        random.Shuffle(shuffled);
        return shuffled;
    }
}
