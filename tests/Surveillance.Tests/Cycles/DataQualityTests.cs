using Xunit.Abstractions;
using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

public sealed class DataQualityTests(ITestOutputHelper output)
{
    private static readonly long[] Steady = [.. Enumerable.Repeat(4L, 10)];

    private readonly Scenario _study = new(Listing("N", "S", "E") with { Design = new() { Limit = 500 } });

    /// <summary>The docs' figures come from a run with SEQUENTIAL_SIMULATED_CYCLES=200.</summary>
    [Fact]
    [Trait("Pace", "Slow")]
    public void A_faulty_site_is_flagged_but_a_clean_cycle_or_an_effect_at_every_site_seldom_is()
    {
        var runs = int.TryParse(Environment.GetEnvironmentVariable("SEQUENTIAL_SIMULATED_CYCLES"), out var asked) ? asked : 40;
        Dictionary<string, int> flagged = [];
        for (var seed = 0; seed < runs; seed++)
        {
            var cycle = new SimulatedCycle(seed);
            var site = SimulatedCycle.Sites[seed % SimulatedCycle.Sites.Length];
            Count("clean", cycle.Flags().Count > 0);
            Count("effect", cycle.Flags(withEffect: true).Count > 0);
            Count("doubled", Blames(cycle.Flags((_, report) => Times(2, report))));
            Count("emptied", Blames(cycle.Flags((_, report) => Times(0, report))));
            Count("one outcome doubled", Blames(cycle.Flags((outcome, report) => outcome == 19 ? Times(2, report) : report)));
            Count("last week doubled", Blames(cycle.Flags((_, report) => report.Period == Week(14) ? Times(2, report) : report)));

            Report Times(int factor, Report report) =>
                report.Site == site ? report with { Observed = factor * report.Observed } : report;

            bool Blames(List<QualityFlag> flags) => flags.Exists(flag => flag.Site == site);
        }

        output.WriteLine($"Of {runs} simulated cycles: {string.Join(", ", flagged.Select(one => $"{one.Key} {one.Value}"))}.");
        Assert.InRange(flagged["clean"], 0, runs / 20);
        Assert.InRange(flagged["effect"], 0, runs / 20);
        Assert.Equal((runs, runs), (flagged["doubled"], flagged["emptied"]));

        void Count(string kind, bool isFlagged) => flagged[kind] = flagged.GetValueOrDefault(kind) + (isFlagged ? 1 : 0);
    }

    [Theory]
    [InlineData(7, 20, 11, 90, 1.0)]
    [InlineData(0, 3, 40, 900, 2.5)]
    [InlineData(300, 2000, 900, 5000, 0.4)]
    public void A_share_has_the_moments_of_Fishers_noncentral_law_and_bounds_its_tail(
        int added, int before, int othersAdded, int othersBefore, double odds)
    {
        var total = added + othersAdded;
        var logs = Enumerable.Range(0, Math.Min(total, added + before) + 1).Select(count => (count * Math.Log(odds))
            + MathNet.Numerics.SpecialFunctions.BinomialLn(added + before, count)
            + MathNet.Numerics.SpecialFunctions.BinomialLn(othersAdded + othersBefore, total - count)).ToList();
        var masses = logs.ConvertAll(log => Math.Exp(log - logs.Max()));
        var law = masses.Select((mass, count) => (Count: count, Chance: mass / masses.Sum())).ToList();
        var mean = law.Sum(term => term.Count * term.Chance);

        var share = AddedShare.Of(added, before, othersAdded, othersBefore, odds);

        Assert.Equal(mean, share.Mean, 1e-8);
        Assert.Equal(law.Sum(term => Math.Pow(term.Count - mean, 2) * term.Chance), share.Variance, 1e-8);
        var tail = law.Where(term => added > mean ? term.Count >= added : term.Count <= added);
        Assert.InRange(tail.Sum(term => term.Chance), 0, share.Chance);
    }

    [Fact]
    public void Only_the_site_whose_events_doubled_is_flagged_and_the_flag_holds_back_the_cycle_alone()
    {
        SendFirstCycle();

        var early = Send(Extraction("S", EndOf(12), [.. Steady.Select(count => 2 * count), 8]));
        Send(Extraction("N", EndOf(12), [.. Steady, 4]));
        var last = Send(Extraction("E", EndOf(12), [.. Steady, 4]));

        var flags = DataQuality.Flags([last]);
        Assert.Equal(
            [("S", QualityCheck.LateEvents), ("S", QualityCheck.ShareJumped)], flags.Select(flag => (flag.Site, flag.Check)));
        Assert.DoesNotContain(flags, DataQuality.HoldsBack([early]).Invoke);
        Assert.All(flags, flag => Assert.True(DataQuality.HoldsBack([last])(flag)));
        Assert.Equal(flags, DataQuality.Flags([StudyChanges.Of(_study.Study)]));
    }

    [Fact]
    public async Task A_flag_goes_when_the_extraction_is_replaced_and_stands_aside_when_it_is_accepted()
    {
        SendFirstCycle();
        var emptied = Extraction("S", EndOf(12), new long[11]);

        var flag = Assert.Single(DataQuality.Flags([Send(emptied)]));
        Assert.Contains("fell from 40 to 0", flag.InWords());
        Assert.Empty(DataQuality.Flags([Send(Extraction("S", EndOf(12), [.. Steady, 4]))]));

        Send(emptied);
        Send(Extraction("N", EndOf(12), [.. Steady, 4]));
        var last = Send(Extraction("E", EndOf(12), [.. Steady, 4]) with { Accepted = new(["s"], "The cases were reviewed") });
        Assert.Equal("The cases were reviewed", Assert.Single(DataQuality.Flags([last])).AcceptedBecause);
        Assert.DoesNotContain(DataQuality.Flags([last]), DataQuality.HoldsBack([last]).Invoke);
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public void A_file_that_is_cut_short_or_has_lost_exposure_is_flagged()
    {
        SendFirstCycle();
        Send(Extraction("S", EndOf(12), [.. Steady, 4]));
        var halved = Extraction("N", EndOf(13), Steady);

        var cut = Send(Extraction("S", EndOf(13), Steady[..5]));
        var lost = Send(halved with { Reports = [.. halved.Reports!.Select(report => report with { Expected = 0.5m })] });

        Assert.Contains("lacks 5 of the 10 rows", Assert.Single(DataQuality.Flags([cut])).Finding);
        Assert.Contains("from 10 to 5", Assert.Single(DataQuality.Flags([lost]), flag => flag.Site == "N").Finding);
    }

    private void SendFirstCycle() => Array.ForEach(["N", "S", "E"], site => Send(Extraction(site, EndOf(11), Steady)));

    private StudyChanges Send(Submission submission) => _study.Execute(new SubmitReports(submission)).Changes!;
}
