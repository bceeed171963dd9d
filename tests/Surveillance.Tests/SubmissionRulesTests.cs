namespace Sequential.Surveillance.Tests;

public sealed class SubmissionRulesTests
{
    private readonly Scenario _study = new(new Design(100));

    public static TheoryData<Report, string> BadReports => new()
    {
        { Of(2, -1, 1), "observed" },
        { Of(2, 1, -0.5m), "expected" },
        { Of(2, 1_000_000_001, 1), "observed" },
        { Of(2, 1_000_000_000, 1), "observed" },
        { Of(2, 1, 1) with { Observed = null }, "observed" },
        { Of(2, 1, 1) with { Expected = null }, "expected" },
        { Of(2, 1, 1) with { Expected = null, Exposed = 5 }, "exposed" },
        { Of(2, 1, 1) with { Completeness = 1.5m }, "completeness" },
        { Of(2, 1, 1) with { Cases = 1 }, "cases" },
        { Of("2024-W07", 1, 1), "period" },
        { Of("soon", 1, 1), "period" },
        { Of("01", 9, 9), "period" },
        { Of(2, 1, 1, site: "a\0b"), "site" },
        { Of(2, 1, 1, stratum: new string('x', 129)), "stratum" },
    };

    [Theory]
    [MemberData(nameof(BadReports))]
    public void One_bad_report_refuses_the_submission_and_is_named(Report bad, string field) =>
        Assert.Equal($"reports[1].{field}", Assert.Single(_study.Refused(Of(1, 1, 1), bad).Problems).Path);

    [Fact]
    public void The_same_values_change_nothing_and_others_are_a_revision_that_the_log_keeps()
    {
        _study.Submit(Of(1, 3, 2.5m, "Zürich"));

        Assert.Equal(new Receipt { Unchanged = 1, Version = 3 }, _study.Submit(Of("01", 3, 2.50m, " ZU\u0308RICH ")));
        Assert.Equal(new Receipt { Revised = 1, Version = 5 }, _study.Submit(Of(1, 2, 2.5m, "zürich")));
        Assert.Equal(
            [(3, "Zürich"), (2, "Zürich")],
            _study.Events.OfType<ReportsReceived>().SelectMany(received => received.Reports)
                .Select(report => (report.Observed, report.Site)));
        Assert.Equal((2, true), (_study.Study.Observed, _study.Study.Revised));
    }

    [Fact]
    public void A_repeated_id_is_a_duplicate_in_any_order_and_a_conflict_with_other_content()
    {
        _study.Submit(new Submission { Id = "w1", Reports = [Of(1, 3, 2, "A"), Of(1, 1, 2, "B")] });

        var receipt = _study.Submit(
            new Submission { Id = "w1", Cumulative = false, Reports = [Of(1, 1, 2.0m, "b"), Of(1, 3, 2, "a")] });
        var refusal = _study.Refused(new Submission { Id = "w1", Reports = [Of(1, 3, 2, "A"), Of(1, 2, 2, "B")] });

        Assert.Equal(new Receipt { Duplicate = true, Unchanged = 2, Version = 3 }, receipt);
        Assert.Equal((RefusalKind.Conflict, "id"), (refusal.Kind, refusal.Problems[0].Field));
    }

    [Fact]
    public void A_submission_that_brought_nothing_new_cannot_undo_a_revision_when_it_is_delivered_again()
    {
        var redundant = new Submission { Id = "again", Reports = [Of(1, 3, 2)] };
        _study.Submit(Of(1, 3, 2));
        _study.Submit(redundant);
        _study.Submit(Of(1, 5, 2));

        Assert.True(_study.Submit(redundant).Duplicate);
        Assert.Equal(5, _study.Study.Observed);
    }

    [Fact]
    public void An_older_extract_never_replaces_a_newer_one_even_if_the_newer_only_confirmed()
    {
        _study.Submit(Of(1, 3, 2) with { ExtractedAt = Day(1) });
        _study.Submit(new Submission { ExtractedAt = Day(9), Reports = [Of(1, 3, 2)] });

        var receipt = _study.Submit(Of(1, 7, 2) with { ExtractedAt = Day(5) });

        Assert.Equal((0, 1, 1, 3), (receipt.Revised, receipt.Unchanged, receipt.Stale, _study.Study.Observed));
        Assert.Single(_study.Looks);
        Assert.Equal(1, _study.Submit(Of(1, 7, 2)).Revised);
    }

    [Fact]
    public void Running_totals_give_the_looks_of_their_differences_and_are_recognised_as_the_same()
    {
        var byPeriod = new Scenario(new Design(100));
        byPeriod.Submit(Of(1, 2, 1.5m), Of(2, 0, 2), Of(3, 4, 0.5m));
        Report[] totals = [Of(1, 2, 1.5m), Of(2, 2, 3.5m), Of(3, 6, 4)];

        _study.SubmitTotals(totals);

        Assert.Equal(byPeriod.Looks, _study.Looks);
        Assert.Equal(3, byPeriod.SubmitTotals(totals).Unchanged);
        Assert.Equal(3, _study.Submit(Of(1, 2, 1.5m), Of(2, 0, 2), Of(3, 4, 0.5m)).Unchanged);
    }

    [Fact]
    public void A_running_total_that_comes_late_or_is_revised_does_not_move_a_later_one()
    {
        _study.SubmitTotals(Of(3, 30, 28));
        _study.SubmitTotals(Of(2, 20, 19));
        _study.SubmitTotals(Of(2, 22, 19));
        _study.Submit(Of(4, 1, 1));

        Assert.Equal([30, 30, 30, 31], _study.Looks.Select(look => look.Observed));
    }

    [Fact]
    public void A_running_total_may_correct_an_earlier_submission_but_not_fall_within_one()
    {
        var falling = new Submission { Cumulative = true, Reports = [Of(2, 4, 9), Of(1, 5, 4)] };
        Assert.Equal(["reports[0].observed", "cumulative"], _study.Refused(falling).Problems.Select(problem => problem.Path));

        _study.SubmitTotals(Of(1, 5, 4));
        _study.SubmitTotals(Of(2, 4, 9));

        Assert.Equal((4, 9m), (_study.Study.Observed, _study.Study.Expected));
    }

    [Fact]
    public void Exposure_becomes_an_expected_count_and_the_log_keeps_the_inputs()
    {
        var study = new Scenario(new Registration
        {
            Design = new() { Limit = 100 },
            BaselineRates = [new() { Stratum = "0-17", Rate = 0.0001m }, new() { Stratum = "Adults", Rate = 0.002m }],
        });
        Report doses = new() { Period = "1", Observed = 1, Exposed = 20_000 };

        study.Submit(doses with { Stratum = "0-17" }, doses with { Stratum = "adults", Completeness = 0.25m });

        var kept = study.Events.OfType<ReportsReceived>().Single().Reports[1];
        Assert.Equal(12m, study.Study.Expected);
        Assert.Equal((20_000m, 0.25m, 10m, "Adults"), (kept.Exposed, kept.Completeness, kept.Expected, kept.Stratum));
        Assert.Contains("no baseline rate for stratum '65+'", study.Refused(doses with { Stratum = "65+" }).ToString());
        Assert.Equal("completeness", study.Refused(doses with { Stratum = "0-17", Completeness = 80 }).Problems[0].Field);
    }

    [Fact]
    public void A_ratio_that_varies_needs_spending_and_the_refusal_says_so()
    {
        var flat = new Scenario(new Design(100, model: Model.Binomial, ratio: 2));
        var spending = new Scenario(new Design(100, model: Model.Binomial, ratio: 2, boundary: Boundary.Spending));

        flat.Submit(Cases(1, 1, 2, ratio: 2));
        spending.Submit(Cases(1, 1, 2), Cases(2, 2, 6, ratio: 3));

        Assert.Contains("needs the spending boundary", flat.Refused(Cases(2, 2, 6, ratio: 3)).ToString());
        Assert.Equal((3, 3m, 1), (spending.Study.Observed, spending.Study.Expected, Math.Round(spending.Study.Rr!.Value, 9)));
        Assert.Equal(
            "ratio",
            spending.Refused(new Submission { Cumulative = true, Reports = [Cases(3, 9, 9, ratio: 3)] }).Problems[0].Field);
    }

    [Fact]
    public void Input_past_a_limit_is_refused()
    {
        Assert.Equal(RefusalKind.TooLarge, _study.Refused(new Report[Limits.ReportsPerSubmission + 1]).Kind);
        Assert.Equal(
            RefusalKind.TooLarge,
            _study.Refused([.. Enumerable.Range(0, Limits.PeriodsPerStudy + 1).Select(day => Of(day, 0, 0))]).Kind);
        Assert.Equal("reports", _study.Refused().Problems[0].Field);
    }
}
