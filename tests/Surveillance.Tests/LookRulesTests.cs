using System.Globalization;

namespace Sequential.Surveillance.Tests;

public sealed class LookRulesTests
{
    [Theory]
    [InlineData("flat", 4, null)]
    [InlineData("spending rho=0.5", 1, 0.5)]
    [InlineData("spending rho=1", 1, 1.0)]
    public void Thresholds_and_alpha_spent_match_the_reference(string boundary, int minEvents, double? rho)
    {
        var rows = File.ReadLines("reference/poisson_looks.csv").Select(line => line.Split(',')).Where(row => row[0] == boundary)
            .Select(row => row[3..].Select(cell => decimal.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToList();
        var study = new Scenario(new Design(100, minEvents, boundary: rho is null ? Boundary.Flat : Boundary.Spending, rho: rho));

        study.Submit([.. rows.Select(row => Of((int)row[0], 0, row[1]))]);

        Assert.Equal(7, rows.Count);
        Assert.Equal(rows.Select(row => (long?)row[2]), study.Looks.Select(look => look.EventsToSignal));
        Assert.All(rows.Zip(study.Looks), pair => Assert.Equal((double)pair.First[3], pair.Second.AlphaSpent, 1e-8));
        Assert.Equal(Decision.LimitReached, study.Looks[^1].Decision);
    }

    [Fact]
    public void Periods_are_looked_at_in_order_of_value_and_late_reports_count_from_the_first_new_look()
    {
        var study = new Scenario(new Design(100));
        study.Submit(Of(10, 1, 1), Of(9, 1, 1));

        study.Submit(Of(12, 1, 1), Of(2, 3, 3), Of(11, 1, 1), Of(9, 2, 1));
        study.Submit(Of(3, 1, 1), Of(4, 1, 1));

        Assert.Equal(
            [("9", 1), ("10", 2), ("11", 7), ("12", 8), ("12", 10)], study.Looks.Select(look => (look.Period, look.Observed)));
    }

    [Fact]
    public void A_signal_needs_the_delay_the_minimum_and_the_critical_value()
    {
        var study = new Scenario(new Design(50, minEvents: 10, delay: 1));

        study.Submit(Of(1, 2, 0), Of(2, 7, 0.9m), Of(3, 0, 0.1m), Of(4, 1, 0.1m), Of(5, 0, 60));

        Assert.Equal(
            [Decision.Waiting, Decision.Waiting, Decision.Continue, Decision.Signal, Decision.FollowUp], study.Looks.Select(
                look => look.Decision));
        Assert.Equal([null, null, 10, 10, null], study.Looks.Select(look => look.EventsToSignal));
        Assert.Equal((null, 0), (study.Looks[0].Rr, study.Looks[0].Llr));
        Assert.Equal((StudyStatus.Signal, new SignalLook(4, "4")), (study.Study.Status, study.Study.Signal));
    }

    [Fact]
    public void A_test_margin_scales_the_test_but_not_the_limit_or_the_rr()
    {
        var study = new Scenario(new Design(10, nullRr: 2));

        study.Submit(Of(1, 15, 6));

        Assert.Equal((Decision.Continue, 2.5), (study.Looks[0].Decision, study.Looks[0].Rr));
        Assert.Equal(12 - 15 + (15 * Math.Log(15.0 / 12)), study.Looks[0].Llr, 1e-12);
    }

    [Fact]
    public void Ten_reports_of_a_tenth_reach_a_limit_of_one()
    {
        var study = new Scenario(new Design(1, minEvents: 1));

        study.Submit([.. Enumerable.Range(1, 11).Select(period => Of(period, 0, 0.1m))]);

        Assert.Equal(
            [Decision.Continue, Decision.LimitReached, Decision.FollowUp], study.Looks[8..].Select(look => look.Decision));
        Assert.Equal(StudyStatus.Completed, study.Study.Status);
    }

    [Fact]
    public void Past_the_limit_the_threshold_rises_above_the_flat_one_to_hold_alpha()
    {
        var study = new Scenario(new Design(1, minEvents: 3));

        study.Submit([.. Enumerable.Range(1, 99).Select(period => Of(period, 0, 0.01m)), Of(100, 0, 29.01m)]);

        var flat = Enumerable.Range(31, 100)
            .First(count => 30 - count + (count * Math.Log(count / 30.0)) >= study.Study.CriticalValue);
        Assert.True(study.Looks[^1].EventsToSignal > flat);
        Assert.InRange(study.Looks[^1].AlphaSpent, 0.049, 0.05);
    }

    [Fact]
    public void The_interval_is_exact_and_fewer_events_than_expected_give_no_llr()
    {
        var study = new Scenario(new Design(20));

        study.Submit(Of(1, 1, 2));

        Assert.Equal((0.5, 0), (study.Looks[0].Rr, study.Looks[0].Llr));
        Assert.Equal(-Math.Log(0.975) / 2, study.Looks[0].RrLower!.Value, 1e-10);
        Assert.Equal(5.571643 / 2, study.Looks[0].RrUpper!.Value, 1e-6);
    }

    [Fact]
    public void A_look_that_goes_back_spends_nothing_and_marks_the_study()
    {
        var study = new Scenario(new Design(100));
        study.Submit(Of(1, 1, 5), Of(2, 1, 5), Of(3, 0, 0));
        Assert.False(study.Study.Revised);

        study.Submit(Of(2, 1, 2));
        study.Submit(Of(4, 1, 3));
        study.Submit(Of(5, 1, 3));

        Assert.True(study.Study.Revised);
        Assert.Single(study.Looks[1..5].DistinctBy(look => look.AlphaSpent));
        Assert.True(study.Looks[5].AlphaSpent > study.Looks[4].AlphaSpent);
    }

    [Fact]
    public void A_signal_is_permanent_but_shows_when_revised_data_would_not_give_it()
    {
        var study = new Scenario(new Design(50));
        study.Submit(Of(1, 1, 1), Of(2, 12, 1));
        var signal = study.Looks[1];

        study.Submit(Of(2, 2, 1), Of(3, 20, 1));

        Assert.Equal((StudyStatus.Signal, false, signal), (study.Study.Status, study.Study.SignalHolds, study.State.Signal));
        Assert.Equal("3", OnTimeReplay.Signal(study.State)?.Period);

        study.Submit(Of(1, 11, 1));
        Assert.True(study.Study.SignalHolds);
    }

    [Fact]
    public void A_period_is_held_until_every_listed_site_has_reported_it()
    {
        var study = new Scenario(new Design(100), "North", "South");

        study.Submit(Of(1, 30, 1, "north"), Of(2, 1, 1, "north"));
        Assert.Equal((0, null), (study.Study.Observed, study.Study.LastLook));
        Assert.Equal(
            ["1: South", "2: South"], study.Study.WaitingFor.Select(held => $"{held.Period}: {string.Join(' ', held.Sites)}"));

        study.Submit(Of(2, 2, 1, "South"));
        study.Submit(Of(1, 4, 1, "North"));
        study.Submit(Of(1, 8, 1, "South"));

        Assert.Equal([("2", 3), ("2", 15)], study.Looks.Select(look => (look.Period, look.Observed)));
        Assert.Empty(study.Study.WaitingFor);
        Assert.All([null, "Nort"], site => Assert.Equal("site", study.Refused(Of(3, 1, 1, site)).Problems.Single().Field));
    }

    [Fact]
    public void A_forced_look_counts_what_is_there_and_the_missing_site_counts_when_it_reports()
    {
        var study = new Scenario(new Design(100), "A", "B", "C");
        study.Submit(Of(1, 1, 1, "A"), Of(2, 1, 1, "A"), Of(3, 1, 1, "A"), Of(4, 1, 1, "A"));

        study.Keep(AnalystRules.ForceLook(study.State, null));
        study.Keep(AnalystRules.ForceLook(study.State, "3"));
        study.Submit(Of(2, 2, 1, "B"));

        Assert.Equal([("1", 1), ("2", 2), ("3", 3), ("3", 5)], study.Looks.Select(look => (look.Period, look.Observed)));
        Assert.Equal("4", Assert.Single(study.Study.WaitingFor).Period);
        Assert.Equal(RefusalKind.Conflict, AnalystRules.ForceLook(study.State, "3").Refusal!.Kind);
    }

    [Fact]
    public void A_binomial_study_takes_empty_periods_and_all_cases()
    {
        var study = new Scenario(new Design(100, model: Model.Binomial, ratio: 1));

        study.Submit(Cases(1, 0, 0), Cases(2, 4, 0), Cases(3, 0, 0), Cases(4, 2, 0));

        Assert.Equal(
            [Decision.Waiting, Decision.Continue, Decision.Continue, Decision.Signal], study.Looks.Select(look => look.Decision));
        Assert.Equal(
            (6, 0, 3m, null, null),
            (study.Looks[3].Cases, study.Looks[3].Controls, study.Looks[3].Expected, study.Looks[3].Rr, study.Looks[3].RrUpper));
        Assert.Equal(6 * Math.Log(2), study.Looks[3].Llr, 1e-12);
        Assert.Equal(1.0 / 64, study.Looks[3].AlphaSpent, 1e-15);
        Assert.False(study.Study.Revised);
    }

    [Fact]
    public void A_conditional_study_gives_the_published_llr()
    {
        var study = new Scenario(new Design(50, model: Model.Conditional, historicalEvents: 312));

        study.Submit(Of(1, 33, 23.3594m));

        Assert.Equal(1.6, study.Looks[0].Llr, 0.05);
    }
}
