using Sequential.Faults;
using Xunit.Abstractions;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class FaultRunTests(ShortRun shortRun, ITestOutputHelper output) : IClassFixture<ShortRun>
{
    private Stage Stage => shortRun.Run.Stage;

    [Fact]
    public void A_cluster_that_is_broken_under_load_loses_nothing()
    {
        output.WriteLine(shortRun.Result.ToMarkdown());

        Assert.True(shortRun.Result.Violations is [], shortRun.Result.ToMarkdown());
        Assert.Equal(ShortRun.Plan.Faults, shortRun.Result.Recoveries.Select(recovery => recovery.Fault));
        Assert.All(shortRun.Result.Recoveries, during => Assert.True(during.Requests.Doubts + during.Messages.Doubts > 0));
        Assert.All(Stage.Silos.Started, silo => Assert.True(silo.HasExited));
    }

    [Fact]
    public async Task The_run_meets_every_fate_and_gives_signals_and_checkpoints()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);

        Assert.Equal(Enum.GetValues<Fate>(), Stage.Journal.Submissions.Values.Select(forgery.Honest.FateOf).Distinct().Order());
        Assert.InRange(forgery.Honest.Signals.Count, 10, int.MaxValue);
        Assert.InRange(forgery.Honest.Retractions.Count, 5, int.MaxValue);
        Assert.True(await Stage.ExistsAsync("select 1 from sequential.checkpoints", default));
    }

    [Fact]
    public async Task A_log_that_is_rewritten_faithfully_still_passes()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        var study = forgery.Study(signalled: false);

        await forgery.RewriteAsync(study, forgery.History(study));

        Assert.Empty(await forgery.CheckAsync());
    }

    [Theory]
    [InlineData("Lost", "delete from LOG", "version = 2")]
    [InlineData("Lost", "delete from LOG", "true")]
    [InlineData("Altered", "update LOG set data = jsonb_set(data, '{reports,0,observed}', '77')", "version = 2")]
    [InlineData("WrongLook", "update LOG set data = jsonb_set(data, '{look,observed}', '77')", "type = 'look-taken'")]
    [InlineData("BrokenChain", "update LOG set headers = jsonb_set(headers, '{by}', '\"other\"')", "version = 2")]
    public async Task A_plain_edit_of_the_database_is_caught(string breach, string edit, string events)
    {
        await using var forgery = await Forgery.BeginAsync(Stage);

        await forgery.RunAsync(
            $"{edit.Replace("LOG", "sequential.mt_events")} where stream_id = $1 and {events}", forgery.Study(signalled: false));

        Assert.Contains(Enum.Parse<Breach>(breach), await forgery.CheckAsync());
    }

    [Fact]
    public async Task A_season_whose_looks_are_not_the_pooled_files_is_caught()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);

        await forgery.RunAsync(
            """
            update sequential.mt_events set data = jsonb_set(data, '{look,observed}', '777')
            where stream_id = $1 and data #>> '{look,look}' = '2'
            """,
            Stage.Journal.Seasons.Keys.First());

        Assert.Contains(Breach.WrongLook, await forgery.CheckAsync());
    }

    [Theory]
    [InlineData("Lost")]
    [InlineData("Doubled")]
    [InlineData("Altered")]
    [InlineData("NeverSent")]
    [InlineData("Reordered")]
    public async Task A_false_history_is_caught_though_its_looks_and_hashes_are_right(string name)
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        var (breach, study) = (Enum.Parse<Breach>(name), forgery.Study(signalled: false));
        var history = forgery.History(study);
        var index = history.FindIndex(submission => Stage.Journal.Submissions[new Sent(submission).Body].Confirmed);
        var (target, others) = (history[index], history.Where(submission => submission != history[index]));
        var report = target.Reports![0]!;
        var raised = report with { Observed = report.Observed + 50, Cases = report.Cases + 50 };

        await forgery.RewriteAsync(study, breach switch
        {
            Breach.Lost => others,
            Breach.Doubled => [.. history, target],
            Breach.Altered => [target with { Reports = [raised, .. target.Reports.Skip(1)] }, .. others],
            Breach.NeverSent => [.. history, target with { Id = "forged" }],
            _ => [.. others, target],
        });

        var found = await forgery.CheckAsync();
        Assert.Contains(breach, found);
        Assert.DoesNotContain(Breach.BrokenChain, found);
    }

    [Fact]
    public async Task A_refused_submission_that_is_stored_in_place_of_its_rival_is_caught()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        var refused = Stage.Journal.Submissions.Values.First(sent =>
            sent.IsValid && forgery.Honest.FateOf(sent) == Fate.Refused && Stage.Journal.QueueOnly.Contains(sent.Study));

        await forgery.RewriteAsync(
            refused.Study,
            forgery.History(refused.Study).Select(stored => stored.Id == refused.Id ? refused.Submission : stored));

        var found = await forgery.CheckAsync();
        Assert.Contains(Breach.RefusedYetStored, found);
        Assert.DoesNotContain(Breach.BrokenChain, found);
    }

    [Theory]
    [InlineData(Decision.Signal, Decision.Continue, "SignalInvented")]
    [InlineData(Decision.Continue, Decision.Signal, "SignalMissing")]
    public async Task A_decision_that_is_changed_and_hashed_again_is_caught(Decision from, Decision to, string breach)
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        var study = forgery.Study(signalled: from == Decision.Signal);

        await forgery.RewriteAsync(study, forgery.History(study), fact =>
            fact is LookTaken taken && taken.Look.Decision == from
                ? taken with { Look = taken.Look with { Decision = to } }
                : fact);

        Assert.Equal([Breach.WrongLook, Enum.Parse<Breach>(breach)], (await forgery.CheckAsync()).Order());
    }

    [Fact]
    public async Task A_signal_that_the_subscriber_missed_or_that_no_study_raised_is_caught()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        var quiet = forgery.Study(signalled: false);
        List<Signal> signals =
            [.. forgery.Honest.Signals.OrderByDescending(signal => Stage.Journal.QueueOnly.Contains(signal.Study))];

        Assert.Equal([Breach.SignalMissing], await GivenAsync([.. signals.Where(signal => signal != signals[0])]));
        Assert.Equal([Breach.SignalInvented], await GivenAsync([.. signals, signals[0] with { Study = quiet }]));
        Assert.Equal([Breach.SignalInvented], await GivenAsync([.. signals, signals[0] with { Id = Guid.Empty }]));
        Assert.Empty(await GivenAsync([.. signals, signals[0]]));

        Task<HashSet<Breach>> GivenAsync(Signal[] published) =>
            forgery.CheckAsync(evidence => evidence with { Signals = published });
    }

    [Fact]
    public async Task A_withdrawal_that_is_lost_or_a_retraction_that_the_subscriber_missed_is_caught()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);
        Assert.Equal([Breach.SignalMissing], await forgery.CheckAsync(evidence => evidence with { Retractions = [] }));

        await forgery.RunAsync(
            "update sequential.mt_events set data = jsonb_set(data, '{reason}', '\"other\"') where type = 'reports-withdrawn'");

        Assert.Contains(Breach.Lost, await forgery.CheckAsync());
    }

    [Fact]
    public async Task A_confirmed_message_that_is_neither_stored_nor_rejected_is_caught()
    {
        await using var forgery = await Forgery.BeginAsync(Stage);

        Assert.Equal([Breach.Lost], await forgery.CheckAsync(evidence => evidence with { Rejected = new HashSet<string>() }));
    }
}
