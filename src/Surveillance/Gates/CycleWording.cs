using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>What a study waits for in plain words, the same wherever it is shown.</summary>
public static class CycleWording
{
    private const int SitesShown = 6;

    public static string InWords(this DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Which cycle waits, for whom, since when, and until when.</summary>
    public static string InWords(this WaitingCycle cycle)
    {
        var sites = string.Join(", ", cycle.Sites.Take(SitesShown));
        var more = cycle.Sites.Count > SitesShown ? $" and {cycle.Sites.Count - SitesShown} more" : "";
        var sentence = $"The cycle that ends on {cycle.End.InWords()} has waited for {sites}{more} since {DayOf(cycle.Since)}.";
        if (cycle.ReleaseAt is not { } release)
        {
            return sentence;
        }

        return $"{sentence} Its deadline releases it at the end of {DayOf(release.AddDays(-1))}.";
    }

    /// <summary>Which periods wait for their windows, and from when the first of them counts.</summary>
    public static string InWords(this IReadOnlyList<OpenPeriod> periods)
    {
        var first = periods[0];
        var which = periods.Count == 1 ? $"Period {first.Period} waits" : $"Periods {first.Period} to {periods[^1].Period} wait";
        return $"{which} for the risk and control windows to pass. "
            + $"{first.Period} counts once it is sent again, extracted on {first.CountsFrom.InWords()} or later.";
    }

    private static string DayOf(DateTimeOffset time) => DateOnly.FromDateTime(time.UtcDateTime).InWords();
}
