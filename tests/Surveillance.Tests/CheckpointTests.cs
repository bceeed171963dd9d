using System.Text.Json;

namespace Sequential.Surveillance.Tests;

public sealed class CheckpointTests
{
    private static readonly Head Head = new(1, Day(1), "hash");

    private static readonly Design[] Designs =
    [
        new(400),
        new(30, delay: 12),
        new(200, model: Model.Conditional, historicalEvents: 90),
        new(600, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending),
    ];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 24)];

    /// <summary>One study keeps its whole history. The other is summed up and read back as its grain would do it.</summary>
    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_study_that_goes_on_from_checkpoints_decides_exactly_as_one_that_keeps_everything(int seed)
    {
        var random = new Random(seed);
        var design = Designs[seed % Designs.Length];
        var whole = new Scenario(new Registration
        {
            Design = StudyDesign.From(design),
            Sites = seed % 3 == 0 ? ["A", "B"] : [],
            Gate = GateKind.Period,
            BaselineRates = design.Model == Model.Binomial
                ? []
                : [new() { Rate = 0.001m }, new() { Stratum = "Old", Rate = 0.002m }],
        });
        var (stored, spared) = (Restored(whole.State), 0);
        var summed = stored;

        foreach (var submission in Feed(random, design, cumulative: seed % 5 == 0))
        {
            summed = Summary.Suffices(summed, submission) ? summed : whole.State;
            spared += summed.Summary is null ? 0 : 1;
            var command = new SubmitReports(submission);
            var actual = Decider.Decide(summed, command);

            Assert.Equal(Json(command, Decider.Decide(whole.State, command)), Json(command, actual));
            if (!actual.IsRefused)
            {
                whole.Execute(command);
                var next = actual.Value.Change.State;
                summed = random.Next(4) switch
                {
                    0 => stored = Restored(next),
                    1 => AfterCrash(stored, whole),
                    _ => Summary.Trim(next),
                };
            }
        }

        Assert.True(spared >= 20, $"Only {spared} submissions were decided from a checkpoint.");
    }

    [Fact]
    public void A_checkpoint_keeps_only_the_totals_of_old_periods_and_serves_only_its_own_head()
    {
        var (young, old) = (Bytes(weeks: 20), Bytes(weeks: 2_000));

        Assert.InRange(old.Length, young.Length * 0.9, young.Length + (2_000 * 63));
        Assert.NotNull(Checkpoint.Read(old, Head));
        Assert.Null(Checkpoint.Read(old, Head with { Hash = "other" }));
        Assert.All(Enumerable.Range(0, young.Length), length => Assert.Null(Checkpoint.Read(young.AsSpan(..length), Head)));
        Assert.All(
            Enumerable.Range(0, young.Length),
            at => Assert.Null(Checkpoint.Read([.. young[..at], (byte)~young[at], .. young[(at + 1)..]], Head)));

        static byte[] Bytes(int weeks)
        {
            var study = new Scenario(new Design(100));
            study.Submit([.. Enumerable.Range(1, weeks).Select(week => Of(week, 0, 20m / weeks))]);
            return Checkpoint.Write(new(study.State, Head));
        }
    }

    [Theory]
    [InlineData("A", true)]
    [InlineData("B", false)]
    public void Extractions_of_which_one_may_revise_the_others_signal_need_the_whole_log(string secondSite, bool needsWholeLog)
    {
        var study = new Scenario(new Design(100));
        study.Submit([.. Enumerable.Range(1, 20).Select(week => Of(week, 1, 1, "A"))]);
        Report[] reports =
            [Of(21, 40, 1, "A") with { ExtractedAt = Day(1) }, Of(21, 1, 1, secondSite) with { ExtractedAt = Day(2) }];

        Assert.Equal(needsWholeLog, new SubmitReports(new() { Reports = reports }).NeedsWholeLog(Restored(study.State)));
    }

    private static StudyState Restored(StudyState state) =>
        Checkpoint.Read(Checkpoint.Write(new(state, Head)), Head with { Version = state.Version })!.State;

    /// <summary>An older checkpoint must either take the events since, or say that it cannot.</summary>
    private static StudyState AfterCrash(StudyState checkpoint, Scenario whole)
    {
        try
        {
            return whole.Events.Skip((int)checkpoint.Version).Aggregate(checkpoint, Evolution.Evolve);
        }
        catch (InvalidDataException)
        {
            return whole.State;
        }
    }

    private static string Json(SubmitReports command, Outcome<Decided> outcome) => outcome.IsRefused
        ? outcome.Refusal.ToString()
        : JsonSerializer.Serialize<object[]>(
            [command.Answer(null, outcome.Value), outcome.Value.Change.State.ToStudy(), .. outcome.Value.Change.Events],
            SequentialJson.Options);

    /// <summary>Mostly the next week, but also late weeks, recent and old revisions, repeats and reused ids.</summary>
    private static List<Submission> Feed(Random random, Design design, bool cumulative)
    {
        List<Submission> sent = [];
        for (var week = 1; week <= 70; week++)
        {
            sent.Add(Submit(week, "A"));
            sent.Add(Submit(Math.Max(1, week - 2), "b"));
            sent.AddRange(random.Next(12) switch
            {
                0 => [Submit(random.Next(1, week + 1), "a")],
                1 or 2 or 3 => [Submit(Math.Max(1, week - random.Next(9)), "B")],
                4 => [sent[random.Next(sent.Count)]],
                5 => [Submit(week, "B") with { Id = sent[random.Next(sent.Count)].Id }],
                _ => [],
            });
        }

        return sent;

        Submission Submit(int week, string site)
        {
            var scale = cumulative ? week : 1;
            var report = design.Model == Model.Binomial
                ? Cases(week, scale * random.Next(3), scale * random.Next(5), cumulative ? null : random.Next(1, 4))
                : random.Next(2) == 0 ? Of(week, scale * random.Next(3), scale * random.Next(50, 150) / 100m)
                : new()
                {
                    Period = $"{week}",
                    Observed = scale * random.Next(3),
                    Exposed = scale * 1_000,
                    Completeness = random.Next(8, 11) / 10m,
                };
            return new()
            {
                Id = random.Next(3) == 0 ? null : $"{sent.Count}",
                Cumulative = cumulative,
                ExtractedAt = random.Next(2) == 0 ? null : Day(random.Next(1, 28)),
                Reports = [report with { Site = site, Stratum = random.Next(4) == 0 ? "old" : null }],
            };
        }
    }
}
