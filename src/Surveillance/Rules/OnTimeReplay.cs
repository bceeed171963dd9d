using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>What a study that completed without a signal would have done had its data come on time.</summary>
/// <param name="Through">The period in which its test would end on today's data. Null if it would still be going on.</param>
/// <param name="SignalIn">The period in which it would signal.</param>
/// <param name="IsStale">Whether data have changed since, so that it must be worked out again.</param>
public sealed record OnTimeOutcome(Period? Through, string? SignalIn = null, bool IsStale = false)
{
    internal bool IsChangedBy(Period period) => !(period > Through);
}

/// <summary>What a study would have done had today's counts come on time, one period after another.</summary>
internal static class OnTimeReplay
{
    /// <summary>
    /// The look that would have signalled, at the latest in period <paramref name="through"/> if that is given.
    /// </summary>
    public static Look? Signal(StudyState today, Period? through = null) => Run(today, through).Signal;

    /// <summary>A completed study's on-time outcome, worked out if its data have changed.</summary>
    public static OnTimeOutcome? OutcomeOf(StudyState today) => today.OnTimeOutcome is { IsStale: true } && Run(today, null) is var twin
        ? new(twin is { IsTesting: false, LastLook: { } last } ? Period.Parse(last.Period) : null, twin.Signal?.Period)
        : today.OnTimeOutcome;

    private static StudyState Run(StudyState today, Period? through)
    {
        if (today.Summary is not null)
        {
            throw new ArgumentException("An on-time replay needs every period's counts.", nameof(today));
        }

        var reported = today.Counted.Sources
            .SelectMany(source => source.Value.Entries, (source, entry) => (Source: source.Key, entry.Period))
            .GroupBy(report => report.Period, report => report.Source)
            .ToImmutableSortedDictionary(period => period.Key, period => period.ToImmutableHashSet());
        var state =
            Evolution.Evolve(null, today.Registration) with { Received = today.Counted, Uncounted = reported, Inputs = null };
        foreach (var period in reported.Keys.TakeWhile(period => state.IsTesting && !(period > through)))
        {
            state = state.Evolve(LookRules.Take(state, new([period], period)));
        }

        return state;
    }
}
