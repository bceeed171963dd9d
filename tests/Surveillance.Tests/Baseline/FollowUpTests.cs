namespace Sequential.Surveillance.Tests;

public sealed class FollowUpTests
{
    [Fact]
    public void Summing_up_old_periods_keeps_how_far_their_doses_were_followed()
    {
        var study = new Scenario(new Registration
        {
            Design = new() { Limit = 1_000 },
            BaselineRates = [new() { Rate = 10 }],
            RateUnit = "per 100000 person-years",
            RiskWindow = "1-42",
        });
        for (var week = 1; week <= 20; week++)
        {
            var sunday = new DateTimeOffset(2024, 1, 7, 0, 0, 0, TimeSpan.Zero).AddDays(7 * (week - 1));
            study.Submit(new Report { Period = $"2024-W{week:00}", Observed = 0, Doses = 14_000, ExtractedAt = sunday });
        }

        var summed = Summary.SumUp(study.State);

        Assert.NotNull(summed.Summary);
        Assert.Equal(20_000, study.Study.FollowedDoses);
        Assert.Equal(20_000, summed.ToStudy().FollowedDoses);
    }
}
