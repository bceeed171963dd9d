namespace Sequential.Files.Tests;

/// <summary>Doses and person-time as agencies publish them, against values that were worked out by hand.</summary>
public sealed class PublishedDosesTests
{
    private const string Years = "per 100000 person-years";

    [Fact]
    public void Doses_on_record_by_Wednesday_were_given_by_Wednesday()
    {
        var study = With(1, "per 1000000 person-days", "1-21").Clean("files/part-of-a-week.csv").Study;

        Assert.Equal(3m, study.Expected);
    }

    [Fact]
    public void Running_totals_of_doses_are_taken_apart()
    {
        var study = With(40, Years, "1-21").Clean("published/cumulative-doses.csv", "cumulative; extracted-at 2024-03-24").Study;

        Assert.Equal((3, 3.526m), (study.Observed, Math.Round(study.Expected, 3)));
    }

    [Theory]
    [InlineData("2024-W10,70000,1|2024-W12,420000,3", "line 3.*7 days before this period")]
    [InlineData("2024-W10,70000,1|2024-W11,60000,2", "line 3, column doses.*cannot fall")]
    [InlineData("1,70000,1|2,90000,2", "Give the period as a date")]
    public void Running_totals_that_do_not_say_when_are_refused(string rows, string message) => Assert.Matches(
        message, With(40, Years, "1-21").Refused($"period,doses,observed|{rows}", "cumulative; extracted-at 2024-03-24"));

    [Fact]
    public void Events_by_onset_meet_the_risk_days_of_their_own_week()
    {
        var study = With(20, Years, "1-21", EventsBy.Onset)
            .Clean("published/events-by-onset.csv", "extracted-at 2024-04-07").Study;

        Assert.Equal([1.15m, 4.983m, 10.349m, 14.565m, 16.099m], study.Looks!.Select(look => Math.Round(look.Expected, 3)));
        Assert.Equal(("2024-W11", false), (study.Signal?.Period, study.Revised));
    }

    [Theory]
    [InlineData("period,person_days,observed")]
    [InlineData("period,expected,observed")]
    public void Each_calendar_day_counts_its_share_on_record(string header)
    {
        var analysis = new Analysis(new Registration
        {
            Design = new() { Limit = 40 },
            BaselineRates = [new() { Rate = 1 }],
            RateUnit = "per 100000 person-days",
            ReportingDelay = "0=0.2; 14=1",
        });
        var file = header.Contains("expected", StringComparison.Ordinal)
            ? $"{header}|2024-W10,7,7|2024-W11,7,6|2024-W12,7,2"
            : "published/delay-person-time.csv";

        var study = analysis.Clean(file, "extracted-at 2024-03-24").Study;

        Assert.Equal((15, 15m), (study.Observed, Math.Round(study.Expected, 9)));
        Assert.Contains("last day that its data cover", analysis.Refused(file));
    }

    private static Analysis With(decimal rate, string unit, string window, EventsBy? eventsBy = null) => new(new Registration
    {
        Design = new() { Limit = 40 },
        BaselineRates = [new() { Rate = rate }],
        RateUnit = unit,
        RiskWindow = window,
        EventsBy = eventsBy,
    });
}
