using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

/// <summary>
/// Simulated seasons, whose sites skip weeks, send twice in one, repeat themselves and have mistakes withdrawn.
/// </summary>
public sealed class InterleavingTests
{
    private const int Weeks = 12;

    private static readonly string[] Sites = ["North", "South", "East"];

    private static readonly Registration[] Studies =
    [
        new() { Design = StudyDesign.From(Wald) },
        new() { Design = new() { Limit = 30, Model = Model.Conditional, HistoricalEvents = 60 } },
        new()
        {
            Design = new() { Limit = 25 },
            BaselineRates = [new() { Stratum = "a", Rate = 1 }, new() { Stratum = "b", Rate = 2 }],
            RateUnit = "per 100000 person-days",
            RiskWindow = "1-21",
            ReportingDelay = "0=0.3; 14=1",
        },
        new()
        {
            Design = new() { Limit = 80, Model = Model.Binomial, Ratio = 1, Boundary = Boundary.Spending },
            RiskWindow = "1-7",
            ControlWindow = "8-14",
        },
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 32)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task Any_order_of_the_sites_gives_the_looks_of_the_pooled_file(int seed)
    {
        var random = new Random(seed);
        var registration = Studies[seed % Studies.Length] with { Sites = Sites };
        var feeds = Array.ConvertAll(Sites, site => Feed(random, site, registration, whole: seed % 3 == 0));
        var pooled = new Scenario(registration);
        pooled.Submit(feeds[0][0] with { Reports = [.. feeds.SelectMany(feed => feed).SelectMany(one => one.Reports!)] });

        var study = new Scenario(registration);
        var sent = new int[Sites.Length];
        while (Enumerable.Range(0, Sites.Length).Where(site => sent[site] < feeds[site].Count).ToArray() is [_, ..] busy)
        {
            // A site that is picked often runs ahead, and one that is picked seldom falls behind.
            var site = busy[Math.Min(random.Next(busy.Length), random.Next(busy.Length + (seed % 2)))];
            var next = feeds[site][sent[site]++];
            if (random.Next(10) == 0)
            {
                study.Withdraw(new() { Version = study.Submit(WithMistake(next)).Version });
            }

            AssertRestartChangesNothing(study, next);
            study.Submit(next);
            if (random.Next(4) == 0)
            {
                study.Submit(feeds[site][random.Next(sent[site])]);
            }
        }

        Assert.InRange(pooled.Looks.Count, Weeks / 2, Weeks);
        Assert.Equal(pooled.Looks, study.Looks);
        Assert.Equal((pooled.Study.Revised, pooled.Study.SignalHolds), (study.Study.Revised, study.Study.SignalHolds));
        await study.AssertAuditsAsync();
        await pooled.AssertAuditsAsync();

        var whatIf = WhatIf.Replay(Exported.LogOf(study), Scenario.Solve(study.State.Design), CancellationToken.None);
        Assert.Equal(pooled.Looks, whatIf.Value!.Study.Looks);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Naming_the_rows_that_say_the_same_gives_the_looks_that_storing_them_gave(int seed)
    {
        var registration = Studies[seed % 3];
        var earlier = new Scenario(registration, Release.Second);
        var study = new Scenario(registration);

        foreach (var submission in Feed(new(seed), "North", registration, whole: false))
        {
            var before = earlier.Submit(submission);
            var now = study.Submit(submission);
            Assert.Equal((before.Added, before.Revised, before.Unchanged), (now.Added, now.Revised, now.Unchanged));
        }

        Assert.Equal(earlier.Looks, study.Looks.Select(look => look with { Through = null }));
        Assert.InRange(Listed(study), 1, Listed(earlier) / 2);

        static int Listed(Scenario one) => one.Events.OfType<ReportsReceived>().Sum(received => received.Reports.Count);
    }

    private static void AssertRestartChangesNothing(Scenario study, Submission next)
    {
        var head = new Head(study.State.Version, Day(1), "hash");
        var restarted = Checkpoint.Read(Checkpoint.Write(new(study.State, head)), head)!.State;
        var command = new SubmitReports(next);
        var expected = study.State.Decide(command).Value!;
        var actual = restarted.Decide(command).Value!;

        Assert.False(command.NeedsWholeLog(restarted));
        Assert.Equal(expected.Looks, actual.Looks);
        Assert.Null(Difference.Between(expected.State.ToStudy(), actual.State.ToStudy()));
    }

    private static Submission WithMistake(Submission right) => right with
    {
        Reports =
            [.. right.Reports!.Select(report => report with { Observed = report.Observed + 30, Cases = report.Cases + 30 })],
    };

    /// <summary>A site's extractions in order. Each restates all weeks, with late records and a size that moves.</summary>
    private static List<Submission> Feed(Random random, string site, Registration study, bool whole)
    {
        Dictionary<(int Week, string Stratum), (long Events, long Controls, int Size)> rows = [];
        List<Submission> feed = [];
        for (var week = 2; week <= Weeks; week++)
        {
            foreach (var (key, row) in rows.ToList().Where(_ => random.Next(8) == 0))
            {
                rows[key] = (row.Events + random.Next(2), row.Controls + random.Next(2), row.Size + random.Next(-1, 2));
            }

            rows[(week, "a")] = (random.Next(2), random.Next(2), random.Next(20, 40));
            rows[(week, "b")] = (random.Next(2), random.Next(2), random.Next(20, 40));
            if (whole && week > 4)
            {
                rows.Remove((random.Next(3, week), "b"));
            }

            var skips = week < Weeks && random.Next(6) == 0;
            int[] days = skips ? [] : [random.Next(0, 2), .. random.Next(5) == 0 ? [3] : Array.Empty<int>()];
            feed.AddRange(days.Select(day => new Submission
            {
                WholeExtraction = whole ? true : null,
                Reports = [.. rows.Select(row => Report(row.Key, row.Value) with { ExtractedAt = At(EndOf(week, day)) })],
            }));
        }

        return feed;

        Report Report((int Week, string Stratum) key, (long Events, long Controls, int Size) row)
        {
            var report = new Report { Period = Week(key.Week), Site = site, Stratum = key.Stratum };
            return study switch
            {
                { ControlWindow: not null } => report with { Cases = row.Events, Controls = row.Controls },
                { RiskWindow: not null } => report with { Observed = row.Events, Doses = 50 * row.Size },
                _ => report with { Observed = row.Events, Expected = row.Size / 80m },
            };
        }
    }
}
