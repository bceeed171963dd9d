using Sequential.Statistics.Scan;

namespace Sequential.Statistics;

/// <summary>The temporal scan statistic: do events bunch on some days after the dose?</summary>
/// <remarks>A scan of the data that signalled describes the signal, and does not confirm it.</remarks>
public static class TemporalScan
{
    /// <summary>The most days that can be scanned.</summary>
    public const int MaxDays = 1_000;

    /// <summary>The most events that can be scanned.</summary>
    public const int MaxEvents = 1_000_000;

    /// <summary>Finds the window of at most half the days, and with at least two events, that has the largest LLR.</summary>
    /// <remarks>
    /// Of equal windows it gives the shortest and then the earliest. The same data always give the same p-value.
    /// </remarks>
    /// <param name="eventsByDay">The events of each day, from day 1.</param>
    /// <param name="cancellationToken">Stops the work on the p-value.</param>
    /// <returns>Null if no such window has more than its share of the events.</returns>
    /// <exception cref="DesignException">There are too many days or events, or a count is negative.</exception>
    public static Cluster? Of(IReadOnlyList<long> eventsByDay, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(eventsByDay);
        DesignRules.Require(eventsByDay.Count is >= 2 and <= MaxDays, "days", "A scan takes from 2 to 1,000 days.");
        DesignRules.Require(eventsByDay.All(events => events >= 0), "events", "A count cannot be negative.");
        DesignRules.Require(eventsByDay.Sum(events => (double)events) <= MaxEvents,
            "events", "A scan takes at most 1,000,000 events.");

        var windows = new Windows(eventsByDay.Count, (int)eventsByDay.Sum());
        if (Strongest(eventsByDay, windows) is not { } cluster)
        {
            return null;
        }

        var chance = new ScanPValue(windows, cluster.Llr, Chance.SeededBy(eventsByDay));
        return cluster with { PValue = chance.Estimate(cancellationToken) };
    }

    private static Cluster? Strongest(IReadOnlyList<long> eventsByDay, Windows windows)
    {
        var totals = new int[windows.Days + 1];
        for (var day = 1; day <= windows.Days; day++)
        {
            totals[day] = totals[day - 1] + (int)eventsByDay[day - 1];
        }

        Cluster? strongest = null;
        for (var width = 1; width <= windows.Widest; width++)
        {
            for (var last = width; last <= windows.Days; last++)
            {
                var count = totals[last] - totals[last - width];
                var llr = windows.Llr(width, count);
                if (llr > (strongest?.Llr ?? 0))
                {
                    strongest = new(last - width + 1, last, count, windows.Expected(width), llr, PValue: 1);
                }
            }
        }

        return strongest;
    }
}
