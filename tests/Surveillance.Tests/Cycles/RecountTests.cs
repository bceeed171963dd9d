using static Sequential.Surveillance.Tests.Season;

namespace Sequential.Surveillance.Tests;

public sealed class RecountTests
{
    private static readonly Registration SelfControlled = new()
    {
        Design = new() { Limit = 50, Model = Model.Binomial, Boundary = Boundary.Spending },
        RiskWindow = "1-21",
        ControlWindow = "22-63",
    };

    [Theory]
    [InlineData(4, 2.0, 7, false)]
    [InlineData(3, 1.9, 7, false)]
    [InlineData(4, 2.1, 7, false)]
    [InlineData(2, 2.0, 7, true)]
    [InlineData(4, 2.0, 0, true)]
    public void Under_a_later_date_only_a_count_that_falls_is_a_revision(long observed, double expected, int later, bool revised)
    {
        foreach (var gate in new[] { GateKind.Period, GateKind.Cycle })
        {
            var study = new Scenario(Listing("N") with { Gate = gate });
            study.Submit(Of(Week(2), 3, 2, "N") with { ExtractedAt = At(EndOf(2)) });

            var receipt = study.Submit(Of(Week(2), observed, (decimal)expected, "N") with { ExtractedAt = At(EndOf(2, later)) });
            study.Submit(Of(Week(4), 0, 1, "N") with { ExtractedAt = At(EndOf(4)) });

            Assert.Equal((observed, revised, revised ? 0 : 1), (study.Study.Observed, study.Study.Revised, receipt.Grown));
        }
    }

    [Theory]
    [InlineData(3, 5, false)]
    [InlineData(4, 3, true)]
    public void So_it_is_with_cases_and_controls(long cases, long controls, bool revised)
    {
        var study = new Scenario(new Design(50, model: Model.Binomial, ratio: 1));
        study.Submit(Cases(Week(2), 2, 4) with { ExtractedAt = At(EndOf(2)) });

        study.Submit(Cases(Week(2), cases, controls) with { ExtractedAt = At(EndOf(3)) });

        Assert.Equal(revised, study.Study.Revised);
    }

    [Fact]
    public async Task A_row_that_says_the_same_is_not_stored_again_although_its_expected_count_grows()
    {
        var study = new Scenario(new Registration
        {
            Design = new() { Limit = 20 },
            BaselineRates = [new() { Rate = 1 }],
            RateUnit = "per 1000 person-days",
            RiskWindow = "1-21",
        });
        var doses = new Report { Period = Week(2), Observed = 0, Doses = 100 };
        study.Submit(doses with { ExtractedAt = At(EndOf(2)) });

        var receipt = study.Submit(doses with { ExtractedAt = At(EndOf(5)) });

        Assert.Equal([(0, 0.3m), (0, 2.1m)], study.Totals());
        Assert.Equal((1, 1), (receipt.Revised, receipt.Grown));
        Assert.Empty(study.Events.OfType<ReportsReceived>().Last().Reports);
        await study.AssertAuditsAsync();

        // The later extraction gave the row too, so it outlasts the withdrawal of the first.
        study.Withdraw(new() { Version = 2 });
        Assert.Equal([(0, 2.1m)], study.Totals());
    }

    [Fact]
    public void A_study_whose_extractions_restate_every_week_never_needs_its_log()
    {
        var study = new Scenario(Listing() with { Design = new() { Limit = 100 } });
        for (var week = 2; week <= 30; week++)
        {
            var head = new Head(study.State.Version, Day(1), "hash");
            var restarted = Checkpoint.Read(Checkpoint.Write(new(study.State, head)), head)!.State;
            var command = new SubmitReports(Extraction("N", EndOf(week), new long[week - 1]));

            Assert.False(command.NeedsWholeLog(restarted), $"Week {week}");
            study.Execute(command);
        }
    }

    [Theory]
    [InlineData(false, 6, 2.5, 1)]
    [InlineData(true, 3, 1.5, 0)]
    public async Task A_row_that_vanishes_is_warned_of_or_else_becomes_zero(
        bool whole, long observed, double expected, int warnings)
    {
        var study = new Scenario(Wald);
        study.Submit(
            new Submission { ExtractedAt = At(EndOf(5)), Reports = [Of(Week(2), 3, 1, "N", "a"), Of(Week(2), 0, 1, "N", "b")] });
        var next = new Submission
        {
            ExtractedAt = At(EndOf(6)),
            WholeExtraction = whole,
            Reports = [Of(Week(2), 3, 1, "N", "b"), Of(Week(3), 0, 0.5m, "N", "b")],
        };

        var receipt = study.Execute(new SubmitReports(next) { ScreenedAt = At(EndOf(7)) }).Receipt;

        Assert.Equal((observed, (decimal)expected), study.Totals()[^1]);
        Assert.Equal(warnings, receipt.Warnings.Count(warning => warning.Check == "missing-rows"));
        await study.AssertAuditsAsync();
    }

    [Fact]
    public void A_whole_extraction_needs_its_date_and_each_periods_own_counts()
    {
        var study = new Scenario(Wald);
        var whole = new Submission { WholeExtraction = true, Reports = [Of(1, 1, 1)] };

        Assert.Contains("needs its date", study.Refused(whole).ToString());
        Assert.Contains("running total", study.Refused(whole with { Cumulative = true, ExtractedAt = Day(1) }).ToString());
    }

    [Theory]
    [InlineData(null, 63)]
    [InlineData("0=0.5; 14=1", 77)]
    public async Task Cases_and_controls_count_once_both_windows_and_the_delay_have_passed(string? delay, int days)
    {
        var study = new Scenario(SelfControlled with { ReportingDelay = delay });
        Assert.Equal(2, study.State.Design.Ratio);

        var early = study.Submit(Cases(Week(2), 7, 0) with { ExtractedAt = At(EndOf(4)) });
        study.Submit(Cases(Week(2), 7, 13) with { ExtractedAt = At(EndOf(2, days - 1)) });
        Assert.Equal(1, early.Open);
        Assert.Empty(study.Looks);
        Assert.Equal(new(Week(2), EndOf(2, days)), Assert.Single(study.Study.OpenPeriods!));

        study.Submit(Cases(Week(2), 7, 13) with { ExtractedAt = At(EndOf(2, days)) });
        Assert.Equal((7, 13), (Assert.Single(study.Looks).Cases, study.Looks[0].Controls));
        Assert.Equal((null, false), (study.Study.OpenPeriods, study.Study.Revised));
        await study.AssertAuditsAsync();
    }

    [Fact]
    public void Without_a_control_window_an_open_risk_window_is_refused_and_a_closed_one_is_warned_of()
    {
        var study =
            new Scenario(SelfControlled with { ControlWindow = null, Design = SelfControlled.Design! with { Ratio = 1 } });
        var report = Cases(Week(2), 7, 0);

        var refusal = study.Refused(report with { ExtractedAt = At(EndOf(2, 20)) });
        var undated = study.State.Decide(new SubmitReports(new() { Reports = [report] }) { ScreenedAt = At(EndOf(3)) });
        var closed = new Submission { Reports = [report], ExtractedAt = At(EndOf(2, 21)) };

        Assert.Contains("--control-window", refusal.ToString());
        Assert.Contains("open until 2025-02-02", undated.Refusal!.ToString());
        Assert.Equal("windows", Assert.Single(
            study.Execute(new SubmitReports(closed) { ScreenedAt = At(EndOf(9)) }).Receipt.Warnings).Check);
    }

    [Theory]
    [InlineData(Release.Second, false)]
    [InlineData(Release.Third, true)]
    public void A_window_that_an_earlier_release_passed_over_is_no_conflict(int rules, bool conflicts)
    {
        var described = new Registration { Design = SelfControlled.Design! with { Ratio = 1 }, RiskWindow = "1-21" };
        var study = new Scenario(described with { RiskWindow = null }, rules);

        Assert.Equal(conflicts, Scenario.Register(study.State, described).IsRefused);
    }

    [Theory]
    [InlineData("1-21", "15-42", null, "controlWindow")]
    [InlineData(null, "22-42", 1.0, "controlWindow")]
    [InlineData("1-21", "soon", 1.0, "controlWindow")]
    [InlineData("1-21", "22-63", 1.0, "design.ratio")]
    public void Windows_that_do_not_fit_are_refused(string? risk, string control, double? ratio, string field)
    {
        var sent = SelfControlled with
        {
            RiskWindow = risk,
            ControlWindow = control,
            Design = SelfControlled.Design! with { Ratio = ratio }
        };

        Assert.Equal(field, Assert.Single(RegistrationRules.Check("s", sent).Refusal!.Problems).Field);
    }
}
