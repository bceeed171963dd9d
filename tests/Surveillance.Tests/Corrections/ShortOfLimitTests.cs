namespace Sequential.Surveillance.Tests;

public sealed class ShortOfLimitTests
{
    [Theory]
    [InlineData(14, "short-of-limit")]
    [InlineData(15, null)]
    public void A_study_that_its_last_day_ended_may_stand_short_of_its_limit(int throughDay, string? contradiction)
    {
        var study = new Study
        {
            Name = "ended",
            Design = new() { Limit = 20 },
            Status = StudyStatus.Completed,
            Progress = 0.4,
            LastDay = new DateOnly(2025, 11, 15),
            LastLook = new()
            {
                Number = 1,
                Period = "2025-W46",
                Through = new DateOnly(2025, 11, throughDay),
                Observed = 8,
                Expected = 8,
                Llr = 0,
                AlphaSpent = 0.05,
                Decision = Decision.LimitReached,
            },
        };

        var found = Contradictions.Of(study, new DateTimeOffset(2025, 12, 1, 0, 0, 0, TimeSpan.Zero));

        Assert.Equal(contradiction, found?.Single().Kind);
    }
}
