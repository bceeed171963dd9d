using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

public sealed class CycleGateTests
{
    private readonly Scenario _study = new(Listing("N", "S"));

    [Theory]
    [InlineData("2025-01-09", null, null, "2025-01-12")]
    [InlineData("2025-01-15", null, null, "2025-01-12")]
    [InlineData("2025-01-16", null, null, "2025-01-19")]
    [InlineData("2025-01-08", null, WeekCalendar.Mmwr, "2025-01-11")]
    [InlineData("2025-01-14", null, WeekCalendar.Mmwr, "2025-01-11")]
    [InlineData("2025-01-15", null, WeekCalendar.Mmwr, "2025-01-18")]
    [InlineData("2025-01-15", CycleLength.Day, null, "2025-01-15")]
    [InlineData("2025-04-15", CycleLength.Month, null, "2025-03-31")]
    [InlineData("2025-04-16", CycleLength.Month, null, "2025-04-30")]
    [InlineData("2025-05-20", CycleLength.Quarter, null, "2025-06-30")]
    public void An_extraction_belongs_to_the_cycle_whose_end_is_nearest(
        string date, CycleLength? length, WeekCalendar? weeks, string end) =>
        Assert.Equal(end, new CycleCalendar(length ?? CycleLength.Week, weeks).CycleOf(DateOnly.ParseExact(date, "O")).InWords());

    [Fact]
    public async Task A_cycle_is_tested_once_when_every_site_has_sent_it()
    {
        _study.Submit(Extraction("N", EndOf(2), 1));
        Assert.Empty(_study.Looks);
        Assert.Equal(EndOf(2), _study.Study.WaitingCycle!.End);
        Assert.Equal(["S"], _study.Study.WaitingCycle.Sites);

        _study.Submit(Extraction("S", EndOf(2, daysLater: 2), 0));
        _study.Submit(Extraction("N", EndOf(3), 5, 2));
        Assert.Equal((1, 2), (_study.Study.Observed, _study.Study.Expected));

        _study.Submit(Extraction("S", EndOf(3, daysLater: -1), 0, 1));
        Assert.Equal([(1, 2), (8, 4)], _study.Totals());
        Assert.Equal([EndOf(2, daysLater: 2), EndOf(3)], _study.Looks.Select(look => look.Through));
        Assert.Equal([Week(2), Week(3)], _study.Looks.Select(look => look.Period));
        Assert.Null(_study.Study.WaitingCycle);
        Assert.False(_study.Study.Revised);
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public async Task A_site_that_runs_ahead_waits_its_turn_and_one_that_skips_counts_with_its_earlier_data()
    {
        _study.Submit(Extraction("N", EndOf(2), 1));
        _study.Submit(Extraction("N", EndOf(3), 2, 1));
        _study.Submit(Extraction("N", EndOf(4), 2, 1, 1));
        _study.Submit(Extraction("S", EndOf(2), 0));
        Assert.Equal([(1, 2)], _study.Totals());

        _study.Submit(Extraction("S", EndOf(4), 0, 1, 0));
        Assert.Equal([(1, 2), (3, 3), (5, 6)], _study.Totals());
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public async Task An_extraction_that_was_overtaken_on_its_way_still_has_its_turn()
    {
        _study.Submit(Extraction("N", EndOf(3), 2, 1));
        _study.Submit(Extraction("N", EndOf(2), 1));
        _study.Submit(Extraction("S", EndOf(2), 0));
        _study.Submit(Extraction("S", EndOf(3), 0, 0));

        Assert.Equal([(1, 2), (3, 4)], _study.Totals());
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public async Task A_sites_first_date_is_tested_and_sending_it_again_replaces_it()
    {
        _study.Submit(Extraction("N", EndOf(2), 9));
        _study.Submit(Extraction("N", EndOf(2, daysLater: 1), 3));
        _study.Submit(Extraction("N", EndOf(2), 2));
        _study.Submit(Extraction("S", EndOf(2), 0));
        Assert.Equal([(2, 2)], _study.Totals());
        Assert.Equal(EndOf(3), _study.Study.WaitingCycle!.End);

        _study.Execute(new ForceLook(Period: null));
        Assert.Equal([(2, 2), (3, 2)], _study.Totals());
        Assert.False(_study.Study.Revised);
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public void A_file_that_is_sent_again_stores_nothing_and_leaves_no_cycle_waiting()
    {
        Submission[] sent = [Extraction("N", EndOf(2), 1), Extraction("S", EndOf(2), 0), Extraction("N", EndOf(3), 2, 1)];
        Array.ForEach(sent, one => _study.Submit(one));
        var version = _study.State.Version;

        Assert.All(sent, one => Assert.Equal(version, _study.Submit(one).Version));
    }

    [Fact]
    public async Task What_comes_after_an_analysts_release_counts_from_the_next_cycle()
    {
        _study.Submit(Extraction("N", EndOf(2), 1));
        _study.Submit(Extraction("N", EndOf(3), 1, 1));
        Assert.Contains("2025-01-12, 2025-01-19", _study.State.Decide(new ForceLook(Week(5))).Refusal!.ToString());

        _study.Execute(new ForceLook(Week(2)));
        _study.Submit(Extraction("S", EndOf(2), 4));
        Assert.Equal([(1, 1)], _study.Totals());
        Assert.Contains(new CycleReleased(EndOf(2)), _study.Events);

        _study.Submit(Extraction("S", EndOf(3), 4, 0));
        Assert.Equal([(1, 1), (6, 4)], _study.Totals());
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public void A_cycle_can_be_named_by_a_period_that_it_brings_but_not_by_one_that_it_only_restates()
    {
        _study.Submit(Extraction("N", EndOf(8), 1));
        _study.Submit(Extraction("N", EndOf(9), 1, 1));

        _study.Execute(new ForceLook(Week(2)));

        Assert.Equal(EndOf(8), Assert.Single(_study.Looks).Cycle);
        Assert.True(_study.State.Decide(new ForceLook(Week(2))).IsRefused);
    }

    [Fact]
    public void A_deadline_releases_a_cycle_at_the_end_of_its_day_before_a_later_report_is_taken_in()
    {
        var study = new Scenario(Listing("N", "S") with { Deadline = 5 });
        var deadline = At(EndOf(2, daysLater: 6));
        study.Execute(new SubmitReports(Extraction("N", EndOf(2), 1)) { ReceivedAt = At(EndOf(2, daysLater: 1)) });
        Assert.Equal(deadline, study.Study.WaitingCycle!.ReleaseAt);
        Assert.Empty(study.State.Decide(new PassDeadlines(deadline.AddSeconds(-1))).Value!.Events);
        Assert.Single(study.State.Decide(new PassDeadlines(deadline)).Value!.Looks);

        study.Execute(new SubmitReports(Extraction("S", EndOf(2), 7)) { ReceivedAt = deadline });

        Assert.Equal([(1, 1)], study.Totals());
        Assert.Contains(new CycleReleased(EndOf(2)) { ByDeadline = true }, study.Events);
    }

    [Fact]
    public void A_deadline_does_not_release_past_extractions_that_are_loaded_after_it()
    {
        var study = new Scenario(Listing("N", "S") with { Deadline = 5 });
        var later = At(EndOf(30));

        study.Execute(new SubmitReports(Extraction("N", EndOf(2), 1)) { ReceivedAt = later });
        study.Execute(new PassDeadlines(later.AddHours(1)));
        study.Execute(new SubmitReports(Extraction("S", EndOf(2), 2)) { ReceivedAt = later.AddHours(2) });

        Assert.Equal([(3, 2)], study.Totals());
    }

    [Fact]
    public async Task Reports_without_a_date_wait_by_period()
    {
        _study.Submit(Of(Week(2), 1, 1, "N"), Of(Week(3), 1, 1, "N"));
        _study.Submit(Of(Week(2), 0, 1, "S"));

        Assert.Null(Assert.Single(_study.Looks).Cycle);
        Assert.Equal(Week(3), Assert.Single(_study.Study.WaitingFor).Period);
        await _study.AssertAuditsAsync();
    }

    [Theory]
    [InlineData(Release.Second, null)]
    [InlineData(Release.Third, GateKind.Period)]
    public async Task The_period_gate_tests_each_extraction_as_it_comes(int rules, GateKind? gate)
    {
        var study = new Scenario(Listing("N", "S") with { Gate = gate }, rules);

        study.Submit(Extraction("N", EndOf(2), 1));
        study.Submit(Extraction("S", EndOf(2), 0));
        study.Submit(Extraction("N", EndOf(3), 2, 1));
        study.Submit(Extraction("S", EndOf(3), 0, 0));

        Assert.Equal([(1, 2), (2, 2), (3, 4)], study.Totals());
        Assert.Equal(rules == Release.Second, study.Study.Revised);
        await study.AssertAuditsAsync();
    }

    [Fact]
    public async Task A_site_that_is_dropped_is_not_waited_for_from_that_period_on()
    {
        _study.Submit(Extraction("N", EndOf(2), 1));
        _study.Submit(Extraction("N", EndOf(3), 1, 1));

        _study.Amend(new() { DropSites = ["S"], From = Week(3) });
        Assert.Empty(_study.Looks);

        _study.Submit(Extraction("S", EndOf(2), 0));
        Assert.Equal([(1, 2), (2, 3)], _study.Totals());
        await _study.AssertAuditsAsync();
    }

    [Fact]
    public async Task A_site_that_is_left_out_takes_its_expected_counts_along_and_does_not_come_back()
    {
        _study.Submit(Extraction("N", EndOf(3), 1, 1));
        _study.Submit(Extraction("S", EndOf(3), 1, 12));
        Assert.NotNull(_study.Study.Signal);

        var corrected = _study.Amend(new() { LeaveOutSites = ["s"], From = Week(3) });
        Assert.True(corrected.Retracts);
        Assert.Equal([(3, 3)], _study.Totals());
        Assert.Equal(new("S", Week(3)), Assert.Single(_study.Study.LeftOutSites!));

        var receipt = _study.Submit(Extraction("S", EndOf(4), 1, 12, 9));
        _study.Submit(Extraction("N", EndOf(4), 1, 1, 0));
        _study.Submit(Extraction("N", EndOf(5), 1, 1, 0, 1));
        Assert.Equal(2, receipt.Excluded);
        Assert.Equal([(3, 3), (3, 4), (4, 5)], _study.Totals());
        await _study.AssertAuditsAsync();

        var whatIf = WhatIf.Replay(Exported.LogOf(_study), Scenario.Solve(Wald), CancellationToken.None).Value!;
        Assert.Equal(_study.Looks, whatIf.Study.Looks);
    }

    [Theory]
    [InlineData(GateKind.Cycle)]
    [InlineData(GateKind.Period)]
    public async Task The_look_that_covers_the_last_day_may_spend_all_the_alpha_that_is_left_and_ends_the_study(GateKind gate)
    {
        var study = new Scenario(Listing("N") with { Gate = gate, LastDay = EndOf(4, daysLater: -2) });
        var goingOn = new Scenario(Listing("N") with { Gate = gate });
        foreach (var one in new[] { study, goingOn })
        {
            one.Submit(Extraction("N", EndOf(2), 1));
            one.Submit(Extraction("N", EndOf(4), 1, 1, 1));
        }

        // Of a Poisson count with mean 3, 7 or more has the chance 0.0335, and 6 or more 0.0839.
        Assert.Equal((StudyStatus.Completed, 7), (study.Study.Status, study.Looks[^1].EventsToSignal));
        Assert.InRange(study.Looks[^1].AlphaSpent, 0.0335, 0.05);
        Assert.Equal(goingOn.Looks[..^1], study.Looks[..^1]);
        Assert.True(goingOn.Looks[^1].EventsToSignal > 7);
        await study.AssertAuditsAsync();
    }

    [Fact]
    public void A_study_that_has_counted_nothing_by_its_last_day_ends_too()
    {
        var study = new Scenario(Listing() with { LastDay = EndOf(2) });

        study.Submit(Of(Week(2), 0, 0) with { ExtractedAt = At(EndOf(2)) });

        Assert.Equal((StudyStatus.Completed, null), (study.Study.Status, study.Looks[0].EventsToSignal));
    }

    [Theory]
    [InlineData(GateKind.Period, 5, "deadline")]
    [InlineData(null, -1, "deadline")]
    public void A_deadline_that_cannot_apply_is_refused(GateKind? gate, int days, string field)
    {
        var refusal = Scenario.Register(null, Listing("N", "S") with { Gate = gate, Deadline = days }).Refusal!;

        Assert.Equal(field, Assert.Single(refusal.Problems).Field);
    }

    [Fact]
    public void The_gate_is_fixed_at_registration_and_an_earlier_study_can_still_be_registered_again()
    {
        var earlier = new Scenario(Listing("N", "S"), Release.Second);

        Assert.Empty(Scenario.Register(earlier.State, Listing("N", "S")).Value!.Events);

        var changed = Scenario.Register(earlier.State, Listing("N", "S") with { Gate = GateKind.Cycle });
        Assert.Equal("gate", changed.Refusal!.Problems[0].Field);
    }
}
