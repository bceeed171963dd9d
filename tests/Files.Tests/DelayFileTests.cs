namespace Sequential.Files.Tests;

public sealed class DelayFileTests
{
    private const string Weekly = "0=0.5; 7=0.8; 14=0.95; 21=1";
    private const string Cases = "column period=onset; column extracted_at=reported";
    private const string Counts = "|2025-01-05,100,160,190,200|2025-01-12,100,160,190,|2025-01-19,100,160,,|2025-01-26,100,,,";

    [Theory]
    [InlineData("files/daily-extractions.csv", "window", "0=0.2; 1=0.6; 2=0.8; 3=0.9; 4=0.94; 5=0.96; 6=0.98; 7=1")]
    [InlineData("files/triangle.csv", "", Weekly)]
    [InlineData("files/triangle-of-new-reports.csv", "new-reports", Weekly)]
    [InlineData("published/delay-line-list.csv", Cases, "0=0.1; 7=0.6; 14=0.9; 21=1")]
    [InlineData("period,0,7,14,21" + Counts, "", Weekly)]
    [InlineData("period,d0,d1,d2,d3" + Counts, "", Weekly)]
    [InlineData("period,week 0,week 1,week 2,week 3" + Counts, "", Weekly)]
    [InlineData("period,0 days,1 day,2 days,3 days" + Counts, "", "0=0.5; 1=0.8; 2=0.95; 3=1")]
    [InlineData("period,delay_0,delay_7,delay_14,delay_21|2025-01-05,100,60,30,10|2025-01-12,100,60,30,", "new-reports", Weekly)]
    [InlineData("period,delay,observed|2025-01-05,0,50|2025-01-05,7,80|2025-01-05,14,95|2025-01-05,21,100", "", Weekly)]
    [InlineData(
        "period,2025-01-05,2025-01-12,2025-01-19,2025-01-26|2025-01-05,100,160,190,200|2025-01-12,,100,160,190",
        "column observed=2025-01-05..2025-01-26; column extracted_at=header",
        Weekly)]
    public void Every_form_of_a_triangle_gives_its_curve(string file, string flags, string curve)
    {
        var estimate = Estimate(file, flags);

        Assert.Equal(curve, estimate.Value?.Curve.ReportingDelay ?? estimate.Refusal!.ToString());
    }

    [Theory]
    [InlineData("files/triangle-of-new-reports.csv", "", "give --new-reports")]
    [InlineData("period,extracted_at,n|2025-01-05,2025-01-05,4|2025-01-05,2025-01-12,9", "", "--column observed=n")]
    [InlineData("onset,reported|2025-01-05,2025-01-12|2025-01-05,2025-01-04", Cases, "line 3.*before it starts")]
    [InlineData("files/daily-extractions.csv", "", "Give --risk-window")]
    [InlineData("period,extracted_at,observed|1,2025-01-05,4|1,2025-01-12,9", "", "must be dates")]
    public void What_would_give_a_wrong_curve_is_refused(string file, string flags, string message) =>
        Assert.Matches(message, Estimate(file, flags).Refusal?.ToString());

    [Fact]
    public void A_weekly_triangle_fed_back_expects_what_it_counted()
    {
        const string File = "published/weekly-triangle.csv";
        var registration = new Registration
        {
            Design = new() { Limit = 6000, Spending = Statistics.Spending.Wald },
            BaselineRates = [new() { Rate = 1 }],
            RateUnit = "per 1000 doses",
            RiskWindow = "0-0",
            ReportingDelay = Estimate(File, "window").Value!.Curve.ReportingDelay,
        };

        var looks = new Analysis(registration).Clean(File).Study.Looks!;

        Assert.Equal([50, 700, 1650, 2650, 3650, 4650], looks.Select(look => Math.Round(look.Expected)));
    }

    [Fact]
    public void Counts_that_no_curve_gives_are_warned_of()
    {
        var options = new DelayOptions { Window = new(7, 13) };

        var estimate = DelayEstimate.Of(Analysis.Open("published/weekly-triangle.csv"), options, default).Value!;

        Assert.Contains(estimate.Warnings, warning => warning.Message.StartsWith("No curve gives", StringComparison.Ordinal));
    }

    private static Outcome<DelayEstimate> Estimate(string file, string flags) => DelayEstimate.Of(
        Analysis.Open(file),
        new()
        {
            File = Analysis.Options(flags),
            Window = flags == "window" ? new(0, 0) : null,
            NewReports = flags == "new-reports",
        },
        default);
}
