namespace Sequential.Statistics.Solver;

/// <summary>How the paths of one recursion ended.</summary>
/// <param name="Upper">The chance of reaching a threshold.</param>
/// <param name="Lower">The chance of falling to a floor.</param>
/// <param name="Neither">The chance of no signal.</param>
/// <param name="Time">The time of each signal, weighted by its chance. Only a timed recursion gives it.</param>
/// <param name="Events">The same for the count at each upper signal.</param>
internal record struct Crossings(double Upper, double Lower, double Neither, double Time, double Events)
{
    public readonly double Power => Math.Min(Upper + Lower, 1);

    public readonly Performance ToPerformance(Design design, Steps steps, double rr)
    {
        // The dropped probabilities would dominate the mean time of a signal that is rarer than this.
        var signalled = Upper + Lower > 1e-12 ? Upper + Lower : (double?)null;
        var two = design.Tails == Tails.Two;
        var events = steps.ContinuousFrom <= steps.Count ? design.EventLimit : null;
        return new(rr, Power, Time / signalled, Time + (Neither * steps.Times[steps.Count]))
        {
            PowerUpper = two ? Math.Min(Upper, 1) : null,
            PowerLower = two ? Math.Min(Lower, 1) : null,
            EventsToSignal = events is null ? null : Events / signalled,
            EventsAtEnd = steps.Times[steps.Count] < design.Limit ? null : Events + (Neither * events),
        };
    }
}
