using System.Globalization;

namespace Sequential.Statistics.Solver;

/// <summary>A conditional limit of K events is the limit b(K), after which K events could no longer signal.</summary>
internal static class EventLimits
{
    /// <summary>Rounded down to ten digits, so that it holds alpha and comes out the same on any processor.</summary>
    /// <param name="flat">Continuous, with a limit in events.</param>
    public static double Solve(Design flat)
    {
        var search = new CriticalValueSearch(flat, new(new() { SingleThreaded = true }, 1));
        var steps = search.Boundary.At(search.Solve().Value.GetValueOrDefault());
        var limit = steps.Times[steps.Count];
        if (limit <= flat.Delay || steps.Gates[steps.Count].Threshold != flat.EventLimit)
        {
            throw new DesignException("delay", "The delay must end before the limit in events can be reached.");
        }

        return double.Parse((limit * (1 - 5e-10)).ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    public static void Check(Design design)
    {
        if (design.EventLimit is not { } events)
        {
            return;
        }

        var limit = Solve(design.ContinuousAndFlat());
        if (Math.Abs(limit - design.Limit) > 1e-7 * limit)
        {
            throw DesignException.Of(
                "eventLimit", "A limit of {0} events is one of {1} expected events, not {2}. Give only one of the two.", events,
                limit, design.Limit);
        }
    }
}
