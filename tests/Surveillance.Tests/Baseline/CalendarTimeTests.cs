namespace Sequential.Surveillance.Tests;

/// <summary>Expected counts that depend on the calendar: part of a period, events by onset, and running totals.</summary>
public sealed class CalendarTimeTests
{
    private static readonly DateTimeOffset Monday = new(2024, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>A million days at risk give one expected event.</summary>
    private static readonly Registration ByDose = new()
    {
        Design = new() { Limit = 500, Spending = Spending.Wald },
        BaselineRates = [new() { Rate = 1 }],
        RateUnit = "per million person-days",
        RiskWindow = "1-21",
    };

    private static readonly Registration ByOnset = ByDose with { EventsBy = EventsBy.Onset };

    [Theory]
    [InlineData(Release.Second, 1.285714)]
    [InlineData(Release.Third, 3)]
    public async Task A_study_keeps_the_formula_under_which_it_was_registered(int rules, decimal expected)
    {
        var study = new Scenario(ByDose, rules);

        study.Submit(Week(1, 3_000_000, 2, extractedOnDay: 2));
        study.Amend(new() { BaselineRates = [new() { Rate = 2 }] });

        Assert.Equal(expected, Math.Round(study.Study.Expected / 2, 6));
        await AssertVerifiesAsync(study);
    }

    [Fact]
    public async Task Risk_days_by_onset_are_the_plain_sum_over_each_dose_and_day()
    {
        var random = new Random(1);
        for (var run = 0; run < 20; run++)
        {
            var window = new RiskWindow(random.Next(3), random.Next(3, 43));
            var full = random.Next(1, 20);
            var doses = Enumerable.Range(0, 8).Select(_ => random.Next(3) * 700_000m).ToArray();
            var study = new Scenario(ByOnset with { RiskWindow = $"{window}", ReportingDelay = $"0=0.25; {full}=1" });
            for (var day = random.Next(7); day < 7 * doses.Length; day += 7)
            {
                var weeks = Enumerable.Range(0, (day / 7) + 1).ToList();
                study.Submit([.. weeks.Select(week => Week(week + 1, doses[week], 0, day))]);

                var plain =
                    from week in weeks
                    let dosed = Math.Min(7, day - (7 * week) + 1)
                    from dose in Enumerable.Range(7 * week, dosed)
                    from onset in Enumerable.Range(dose + window.First, window.Days)
                    where onset <= day
                    select (double)doses[week] / dosed * Math.Min(1, 0.25 + (0.75 * (day - onset) / full));
                Assert.Equal(plain.Sum() / 1e6, (double)study.Study.Expected, 1e-9);
            }

            await AssertVerifiesAsync(study);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Weeks_by_onset_can_be_sent_one_at_a_time(bool asRunningTotals)
    {
        var whole = new Scenario(ByOnset);
        var weekly = new Scenario(ByOnset);
        var weeks = Enumerable.Range(1, 30).ToList();

        whole.Submit([.. weeks.Select(week => Week(week, 700_000, 10))]);
        foreach (var week in weeks)
        {
            var factor = asRunningTotals ? week : 1;
            weekly.Submit(new Submission { Cumulative = asRunningTotals, Reports = [Week(week, 700_000 * factor, 10 * factor)] });
        }

        Assert.Equal(whole.Looks, weekly.Looks);
        Assert.Null(Summary.Trim(weekly.State).Summary);
        await AssertVerifiesAsync(weekly);
    }

    [Fact]
    public async Task Corrected_or_withdrawn_doses_change_the_later_weeks_too()
    {
        var study = new Scenario(ByOnset);
        study.Submit(Week(1, 7_000_000, 2), Week(2, 0, 5), Week(3, 700_000, 7));

        Assert.Contains("periods 2024-W02 to 2024-W03 too", study.Refused(Week(1, 700_000, 2)).ToString());

        study.Submit(Week(1, 700_000, 2), Week(2, 0, 5), Week(3, 700_000, 7));
        Assert.Equal(0.7m * (3 + 7 + 7 + 3), study.Study.Expected);

        study.Withdraw(new() { Period = "2024-W01" });
        Assert.Equal(0.7m * 3, study.Study.Expected);
        await AssertVerifiesAsync(study);
    }

    [Fact]
    public void A_running_total_by_dose_needs_the_totals_before_it()
    {
        var study = new Scenario(ByDose);
        study.SubmitTotals(Week(1, 700_000, 1, extractedOnDay: 6));

        var refusal = study.Refused(new Submission { Cumulative = true, Reports = [Week(2, 1_400_000, 9, extractedOnDay: 13)] });
        study.SubmitTotals(Week(1, 700_000, 7, extractedOnDay: 13), Week(2, 1_400_000, 9, extractedOnDay: 13));

        Assert.Contains("--events-by onset", refusal.ToString());
        Assert.Equal((9, 0.7m * (10 + 3)), (study.Study.Observed, study.Study.Expected));
    }

    [Fact]
    public async Task A_delay_beside_expected_counts_grows_with_each_extraction()
    {
        var study = new Scenario(new Registration { Design = ByDose.Design, ReportingDelay = "0=0.2; 14=1" });
        var report = new Report { Period = "2024-W01", Observed = 2, Expected = 7 };

        study.Submit(report with { ExtractedAt = Monday.AddDays(6) });
        study.Submit(report with { ExtractedAt = Monday.AddDays(13) });
        study.Submit(report with { ExtractedAt = Monday.AddDays(14), Completeness = 0.9m });

        Assert.Equal([2.6m, 5.4m, 6.3m], study.Looks.Select(look => Math.Round(look.Expected, 9)));
        await AssertVerifiesAsync(study);
    }

    [Fact]
    public async Task A_stratum_is_reported_and_amended_with_any_dash()
    {
        var study = new Scenario(ByDose with { BaselineRates = [new() { Stratum = "5–11", Rate = 1 }] });

        study.Submit(Week(1, 1_000_000, 20) with { Stratum = "5-11" });
        study.Amend(new() { BaselineRates = [new() { Stratum = "5-11", Rate = 2 }] });

        Assert.Equal((42m, 1), (study.Study.Expected, study.Study.BaselineRates.Count));
        await AssertVerifiesAsync(study);
    }

    [Fact]
    public void What_an_earlier_release_cannot_read_waits_for_the_upgrade()
    {
        Registration[] later =
        [
            ByOnset,
            ByDose with { RateUnit = "per 1000 person-months" },
            ByDose with { RiskWindow = null, ReportingDelay = "0=0.2; 14=1" },
        ];

        Assert.Equal(Release.Second, LevelOf(ByDose));
        Assert.All(later, registration => Assert.Equal(Release.Third, LevelOf(registration)));

        static int LevelOf(Registration sent) => new RegisterStudy("a", sent, Scenario.Solve(sent.Design!.ToDesign())).Level;
    }

    private static Report Week(int week, decimal doses, long observed, int? extractedOnDay = null) => new()
    {
        Period = $"2024-W{week}",
        Doses = doses,
        Observed = observed,
        ExtractedAt = extractedOnDay is { } day ? Monday.AddDays(day) : null,
    };

    private static async Task AssertVerifiesAsync(Scenario study) =>
        Assert.Empty((await Exported.VerifyAsync(Exported.Of(Exported.LogOf(study)))).Problems);
}
