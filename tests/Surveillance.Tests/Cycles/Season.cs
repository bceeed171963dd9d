namespace Sequential.Surveillance.Tests;

/// <summary>Studies whose sites send dated extractions of the ISO weeks of 2025.</summary>
internal static class Season
{
    public static readonly Design Wald = new(20, boundary: Boundary.Spending) { Spending = Spending.Wald };

    public static Registration Listing(params string[] sites) => new() { Design = StudyDesign.From(Wald), Sites = sites };

    public static string Week(int week) => $"2025-W{week:00}";

    /// <summary>The Sunday that ends a week, or a day near it.</summary>
    public static DateOnly EndOf(int week, int daysLater = 0) => new DateOnly(2024, 12, 29).AddDays((7 * week) + daysLater);

    public static DateTimeOffset At(DateOnly date) => new(date, TimeOnly.MinValue, TimeSpan.Zero);

    /// <summary>One site's counts of week 2 and the weeks after it, each with one event expected.</summary>
    public static Submission Extraction(string site, DateOnly date, params long[] observed) => new()
    {
        ExtractedAt = At(date),
        Reports = [.. observed.Select((count, index) => Of(Week(2 + index), count, 1, site))],
    };

    public static (long Observed, decimal Expected)[] Totals(this Scenario study) =>
        [.. study.Looks.Select(look => (look.Observed, look.Expected))];

    /// <summary>Holds that the study's log loads as the state that decided it, and passes an audit.</summary>
    public static async Task AssertAuditsAsync(this Scenario study)
    {
        var log = Exported.LogOf(study);
        var loaded = study.Events.Aggregate((StudyState?)null, Evolution.Evolve)!;

        Assert.Null(Difference.Between(loaded.ToStudy(), study.Study));
        Assert.Empty((await Exported.VerifyAsync(Exported.Of(log))).Problems);
    }
}
