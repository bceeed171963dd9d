using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What the baseline would have to be multiplied by for a study not to have signalled, to a thousandth.</summary>
/// <remarks>A factor is null if none up to 1,000 would do. For a binomial study it multiplies the odds of a case.</remarks>
/// <param name="Direction">The signal's. For a lower one the factors are below 1.</param>
/// <param name="Factor">For no such signal at any look so far.</param>
/// <param name="BySignal">For none up to the look that signalled.</param>
public sealed record TippingPoint(Direction Direction, double? Factor, double? BySignal)
{
    /// <summary>Factors are tried in steps of a thousandth, up to 1,000.</summary>
    private const long Steps = 1_000;

    private const long MostSteps = 999 * Steps;

    /// <param name="state">A study that has signalled.</param>
    /// <param name="totals">The totals at each of its looks.</param>
    /// <param name="cancellation">Stops the search.</param>
    internal static TippingPoint Of(StudyState state, List<Counts> totals, CancellationToken cancellation)
    {
        var direction = state.Signal?.Direction ?? default;
        var signalLook = state.Signal?.Number ?? 0;
        var bySignal = LeastQuietStep(0, totals[..signalLook]);
        var ever = bySignal is { } found && signalLook < totals.Count ? LeastQuietStep(found - 1, totals) : bySignal;
        return new(direction, (double?)FactorAt(ever), (double?)FactorAt(bySignal));

        decimal? FactorAt(long? step) =>
            direction == Direction.Upper ? 1 + ((decimal?)step / Steps) : (decimal)Steps / (Steps + step);

        // Doubles its stride from a step that signals until one does not, and then bisects.
        long? LeastQuietStep(long signalling, List<Counts> looks)
        {
            long? quiet = null;
            for (var stride = Steps / 8; quiet is null && signalling < MostSteps; stride *= 2)
            {
                Try(Math.Min(MostSteps, signalling + stride));
            }

            while (quiet is { } least && least - signalling > 1)
            {
                Try((signalling + least) / 2);
            }

            return quiet;

            void Try(long step)
            {
                cancellation.ThrowIfCancellationRequested();
                if (Signals(state, looks, FactorAt(step) ?? 1, direction))
                {
                    signalling = step;
                }
                else
                {
                    quiet = step;
                }
            }
        }
    }

    private static bool Signals(StudyState state, List<Counts> totals, decimal factor, Direction direction)
    {
        var design = state.Design;
        var limit = state.Registration.Design.Limit;
        if (Start(state, factor) is not { } test)
        {
            return false;
        }

        var reached = 0.0;
        foreach (var (looks, total) in totals.Index())
        {
            foreach (var change in state.LimitChanges.Where(change => change.AfterLook == looks && change.Limit > reached))
            {
                test = test.WithLimit(change.Limit);
                limit = change.Limit;
            }

            var sample = design.Model == Model.Binomial
                ? Sample.Events(total.Matched?.ByRatio.Select(group => (group.Key / (double)factor, group.Value)) ?? [])
                : Sample.Expected(Exact.ToDouble(total.Baseline * factor));
            test = test.Look(sample);
            reached = Math.Max(reached, sample.Size);
            var isHigh = total.Observed >= test.EventsToSignal;
            var isLow = total.Observed <= test.LowerEventsToSignal;
            if (isHigh || isLow || sample.Size >= limit)
            {
                return direction == Direction.Upper ? isHigh : isLow;
            }
        }

        return false;
    }

    /// <summary>Only a binomial design depends on the baseline, through its ratio. Null if it then has no test.</summary>
    private static SequentialTest? Start(StudyState state, decimal factor)
    {
        var registered = state.Registration;
        if (registered.Design.Ratio is not { } ratio)
        {
            return SequentialTest.Start(registered.Design.ToDesign(), registered.CriticalValue, registered.LowerCriticalValue);
        }

        var design = (registered.Design with { Ratio = ratio / (double)factor }).Resolve().Value;
        if (design is null || Solution.Solve(design, new() { SingleThreaded = true }).Value is not { } solved)
        {
            return null;
        }

        return SequentialTest.Start(design, solved.CriticalValue, solved.LowerCriticalValue);
    }
}
