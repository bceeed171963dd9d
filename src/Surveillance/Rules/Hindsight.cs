using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>What a study would have done had today's counts come on time, one period after another.</summary>
internal static class Hindsight
{
    /// <summary>
    /// The look that would have signalled, at the latest in period <paramref name="through"/> if that is given.
    /// </summary>
    public static Look? Signal(StudyState today, Period? through = null)
    {
        if (today.Summary is not null)
        {
            throw new ArgumentException("Hindsight needs every period's counts.", nameof(today));
        }

        var reported = today.Counted.Sources
            .SelectMany(source => source.Value.Entries, (source, entry) => (Source: source.Key, entry.Period))
            .GroupBy(report => report.Period, report => report.Source)
            .ToImmutableSortedDictionary(period => period.Key, period => period.ToImmutableHashSet());
        var state = Evolution.Evolve(null, today.Registration) with { Received = today.Counted, Uncounted = reported };
        foreach (var period in reported.Keys.TakeWhile(period => state.IsTesting && !(period > through)))
        {
            state = state.Evolve(LookRules.Take(state, [period], period));
        }

        return state.Signal;
    }
}
