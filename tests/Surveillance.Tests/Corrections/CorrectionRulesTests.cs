using static Sequential.Surveillance.Tests.Exported;

namespace Sequential.Surveillance.Tests;

public sealed class CorrectionRulesTests
{
    private readonly Scenario _study = new(new Design(20));

    [Fact]
    public void A_value_that_a_later_submission_repeated_stands_from_then_on()
    {
        var first = _study.Submit(Reports.Of(1, 9, 1));
        _study.Submit(Reports.Of(2, 0, 8));
        _study.Submit(Reports.Of(1, 9, 1), Reports.Of(3, 1, 1));

        Assert.True(_study.Withdraw(new() { Version = first.Version }).Retracts);

        Assert.Equal([("2", 0L, 8m), ("3", 10, 10)], _study.Looks.Select(look => (look.Period, look.Observed, look.Expected)));
    }

    [Theory]
    [InlineData(false, 10, "and so still count")]
    [InlineData(true, 1, "the log does not say which")]
    public void The_first_releases_repeats_are_inferred_if_they_were_everything_and_else_warned_of(
        bool partly, long observed, string warning)
    {
        var study = new Scenario(_study.State.Registration.AsSent(), Release.Second);
        var first = study.Submit(Reports.Of(1, 9, 6), Reports.Of(2, 0, 1));
        Report[] again = [Reports.Of(1, 9, 6), Reports.Of(3, 1, 1), .. partly ? [] : new[] { Reports.Of(2, 0, 1) }];
        study.Keep(study.State.Decide(new SubmitReports(new() { Reports = again }) { ClusterLevel = Release.First }));
        var state = LogOf(study).Aggregate((StudyLog?)null, StudyLog.Read)!.State;

        var corrected = state.AnswerTo(new WithdrawReports(new() { Version = first.Version, Reason = "r" }));

        Assert.Equal(observed, corrected.After.Observed);
        Assert.Contains(warning, Assert.Single(corrected.Warnings).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_redelivery_brings_nothing_back_and_the_same_reports_under_another_id_are_warned_of()
    {
        var mistake = new Submission { Id = "m", Reports = [Reports.Of(1, 3, 2)] };
        _study.Withdraw(new() { Version = _study.Submit(mistake).Version });

        Assert.True(_study.Submit(mistake).Duplicate);
        Assert.Empty(_study.Looks);
        var again = _study.State.AnswerTo(new SubmitReports(mistake with { Id = null }) { ScreenedAt = Day(9) });
        Assert.Equal("withdrawn", Assert.Single(again.Receipt.Warnings).Check);
    }

    [Fact]
    public void A_signal_keeps_its_id_in_its_own_period_and_is_replaced_in_another()
    {
        _study.Submit(Reports.Of(1, 9, 1, "A"), Reports.Of(1, 1, 1, "B"));
        _study.Submit(Reports.Of(2, 9, 1, "A"));
        _study.Keep(AnalystRules.Review(_study.State, new() { Status = ReviewStatus.Refuted, Note = "n" }));

        _study.Withdraw(new() { Site = "b" });
        Assert.Equal(
            (9L, null, "n"), (_study.State.Signal!.Observed, Assert.Single(Signals()).Retracted, _study.Study.Review?.Note));

        _study.Withdraw(new() { Period = "1" });
        Assert.Equal(["1", "2"], Signals().Select(signal => signal.Period));
        Assert.Equal((Signals()[1].Id, null), (Signals()[0].Retracted!.ReplacedBy, _study.Study.Review));
        Assert.Distinct([Signals()[0].Id, Signals()[1].Id, StudyLog.RetractionOf(Signals()[0], Signals()[0].Retracted!).Id]);

        List<Signal> Signals() => [.. LogOf(_study).Aggregate((StudyLog?)null, StudyLog.Read)!.Signals];
    }

    [Theory]
    [InlineData(2L, null, null, " ", "reason")]
    [InlineData(null, null, null, "r", "version")]
    [InlineData(1L, null, null, "r", "version")]
    [InlineData(99L, null, null, "r", "version")]
    [InlineData(null, "soon", null, "r", "period")]
    [InlineData(null, "1", " ", "r", "site")]
    [InlineData(2L, "2", null, "r", "")]
    [InlineData(null, "1", "Elsewhere", "r", "")]
    public void A_withdrawal_without_a_reason_or_a_match_is_refused(
        long? version, string? period, string? site, string reason, string field)
    {
        _study.Submit(Reports.Of(1, 1, 1, "A"));

        var outcome =
            CorrectionRules.Withdraw(_study.State, new() { Version = version, Period = period, Site = site, Reason = reason });

        Assert.Equal(field, Assert.Single(outcome.Refusal!.Problems).Field);
    }

    [Fact]
    public void Sites_change_from_a_period_and_the_original_registration_then_changes_nothing()
    {
        var study = new Scenario(new Design(20), "A", "B");
        study.Submit(Reports.Of(1, 1, 1, "A"), Reports.Of(2, 1, 1, "A"));

        study.Amend(new() { DropSites = ["b"], From = "2" });
        study.Amend(new() { AddSites = ["C"], From = "3" });
        study.Amend(new() { AddSites = ["C"], From = "4" });
        study.Submit(Reports.Of(3, 1, 1, "A"), Reports.Of(4, 1, 1, "A"));

        Assert.Equal(["2", "3"], study.Looks.Select(look => look.Period));
        Assert.Equal(["1 B", "4 C"], study.Study.WaitingFor.Select(held => $"{held.Period} {string.Join(' ', held.Sites)}"));
        Assert.Empty(Register("A", "B").Value!.Events);
        Assert.Empty(Register("A", "C").Value!.Events);
        Assert.Contains("studies amend", $"{Register("A").Refusal}");

        Outcome<Change> Register(params string[] sites) =>
            Scenario.Register(study.State, new() { Design = StudyDesign.From(new(20)), Sites = sites });
    }

    [Fact]
    public void A_corrected_rate_applies_to_every_period_and_a_new_one_admits_its_stratum()
    {
        var study = new Scenario(
            new Registration { Design = StudyDesign.From(new(20)), BaselineRates = [new() { Stratum = "Young", Rate = 0.1m }] });
        var young = new Report { Period = "1", Stratum = "young", Observed = 9, Exposed = 1_000 };
        Assert.Equal(StudyStatus.Completed, study.Submit(young).Status);
        study.Refused(young with { Stratum = "Old" });

        var corrected = study.Amend(
            new() { BaselineRates = [new() { Stratum = "YOUNG", Rate = 0.001m }, new() { Stratum = "Old", Rate = 0.002m }] });
        study.Submit(young with { Stratum = "Old" });

        Assert.Equal((true, 1m, 3m), (corrected.Raises, corrected.After.Expected, study.Study.Expected));
        Assert.Equal(["Young", "Old"], study.Study.BaselineRates.Select(rate => rate.Stratum));
    }

    [Fact]
    public void A_revision_that_contradicts_a_decision_needs_attention_until_the_study_is_closed()
    {
        _study.Submit(Reports.Of(1, 9, 1));
        Assert.Empty(Needs());

        _study.Submit(Reports.Of(1, 1, 1));
        Assert.Equal((StudyStatus.Signal, "signal-lost"), (_study.Study.Status, Assert.Single(Needs())));

        _study.Keep(AnalystRules.Close(_study.State, "The revision is true"));
        Assert.Empty(Needs());
    }

    [Fact]
    public void Events_after_a_rightful_end_need_no_attention_but_a_revision_before_it_does()
    {
        _study.Submit(Reports.Of(1, 5, 5), Reports.Of(2, 15, 15), Reports.Of(3, 90, 1));
        Assert.Empty(Needs());

        _study.Submit(Reports.Of(1, 20, 5));
        Assert.Equal(("would-signal", "1"), (Assert.Single(Needs()), _study.Study.WouldSignalIn));
    }

    [Theory]
    [InlineData("replayed.retracts", "false")]
    [InlineData("replayed.looks.0.llr", "1.5")]
    [InlineData("count", "2")]
    [InlineData("reason", "\"\"")]
    public async Task A_forged_withdrawal_does_not_verify(string path, string json)
    {
        _study.Submit(Reports.Of(1, 9, 1), Reports.Of(2, 1, 1));
        _study.Withdraw(new() { Period = "1" });
        var log = LogOf(_study);

        var found = await VerifyAsync(Exported.Of([.. log[..^1], log[^1].With(path, json)]));

        Assert.Equal(log.Count, Assert.Single(found.Problems).Version);
    }

    private IEnumerable<string> Needs() => Contradictions.Of(_study.Study, Day(9))?.Select(need => need.Kind) ?? [];
}
