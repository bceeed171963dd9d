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
    private static readonly ReportsReceived OnePeriod = new() { Cumulative = false, Reports = [], Repeated = 0 };

    /// <summary>
    /// The look that would have signalled, at the latest in period <paramref name="through"/> if that is given.
    /// </summary>
    public static Look? Signal(StudyState today, Period? through = null) => Run(today, through).Signal;

    /// <summary>A completed study's outcome, worked out again if its data have changed.</summary>
    public static OnTimeOutcome? OutcomeOf(StudyState today)
    {
        if (today.OnTimeOutcome is not { IsStale: true })
        {
            return today.OnTimeOutcome;
        }

        var twin = Run(today, through: null);
        return new(twin.IsTesting ? null : twin.LastPeriod, twin.Signal?.Period);
    }

    private static StudyState Run(StudyState today, Period? through)
    {
        if (today.Summary is not null)
        {
            throw new ArgumentException("An on-time replay needs every period's counts.", nameof(today));
        }

        var periods = today.Counted.Arrivals
            .Where(report => !(report.Entry.Period > through))
            .GroupBy(report => report.Entry.Period)
            .OrderBy(period => period.Key);

        // Each period comes whole and as it counts, so the twin waits for nothing and pays no heed to dates.
        var onTime = today.Registration with { Sites = [], Rules = null, Gate = null, ControlWindow = null, LastDay = null };
        var twin = Evolution.Evolve(null, onTime).WithoutInputs();
        var changes = new Queue<LimitChange>(today.LimitChanges);
        foreach (var period in periods.TakeWhile(_ => twin.IsTesting))
        {
            // A limit is amended before the first period that takes the twin past the size at which it really was.
            var next = After(twin, period);
            while (changes.TryPeek(out var change) && next.Counted.Total.SampleSize > change.AtSize)
            {
                twin = LimitRules.Repeat(twin, new(changes.Dequeue().Limit, onTime.Design.Limit.GetValueOrDefault(), "")).State;
                next = After(twin, period);
            }

            twin = next;
        }

        return twin;
    }

    private static StudyState After(StudyState twin, IEnumerable<Arrival> period)
    {
        var decided = Decider.Decide(twin, new RestoreReports(OnePeriod, period) { WereCounted = true });
        return decided.Value?.Change.State ?? throw new InvalidDataException(decided.Refusal?.ToString());
    }
}
