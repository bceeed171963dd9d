namespace Sequential.Statistics;

/// <summary>Finds the price of alpha and the reward for power at which induction gives the best boundary that has both.</summary>
/// <remarks>
/// A mixture of two boundaries, chosen by a coin, can meet a constraint exactly. The best mixture is the bound.
/// </remarks>
internal sealed class OptimalSearch(Design design, double rr, double power, Objective objective, Work work)
{
    private const int Bisections = 10;
    private const int Scanned = 32;
    private const double Tolerance = 1e-9;

    private readonly Induction _induction = new(design, rr);
    private readonly Recursion _underNull = new(CountProcess.UnderNull(design), work);
    private readonly Recursion _atRisk = new(CountProcess.Of(design, rr), work);

    /// <summary>Every test met so far, starting with the one that never signals.</summary>
    private readonly List<Test> _met = [default];

    private (Steps Steps, Test Test)? _best;

    public Optimum Solve()
    {
        // Ending soonest is signalling soonest with a reward of at least T, which a study without a signal pays.
        var least = objective == Objective.SampleSize ? design.Limit : 0;
        var most = 2 * design.Limit;
        var weak = least > 0 ? AtReward(least).Mixture : default;
        var strong = AtReward(most).Mixture;
        while (strong.Power < power)
        {
            if (most >= 1e6 * design.Limit)
            {
                throw NoBoundary();
            }

            weak = strong;
            most *= 8;
            strong = AtReward(most).Mixture;
        }

        var bound = weak;
        var reward = least;
        if (weak.Power < power)
        {
            (bound, _, reward) =
                Balance(weak, strong, test => test.Time, test => power - test.Power, trial => AtReward(trial).Mixture);
        }

        SearchWithoutCoins(Math.Max(least, reward));
        return _best is { Steps: var steps } ? Describe(steps, Cost(bound)) : throw NoBoundary();
    }

    /// <summary>The mixture with the least cost among those that just meet a constraint, by cutting planes.</summary>
    /// <param name="over">A test that breaks the constraint.</param>
    /// <param name="within">One that meets it.</param>
    /// <param name="cost">What is to be least.</param>
    /// <param name="excess">By how much a test breaks it.</param>
    /// <param name="best">The test with the least cost + multiplier × excess.</param>
    private static (Test Mixture, Test Within, double Multiplier) Balance(
        Test over, Test within, Func<Test, double> cost, Func<Test, double> excess, Func<double, Test> best)
    {
        for (var trial = 0; ; trial++)
        {
            var share = excess(over) / (excess(over) - excess(within));
            var mixture = over.Towards(within, share);
            var multiplier = Math.Max(0, (cost(within) - cost(over)) / (excess(over) - excess(within)));
            var next = best(multiplier);
            if (cost(next) + (multiplier * excess(next)) >= cost(mixture) - (Tolerance * Math.Abs(cost(mixture)))
                || trial == RootSearch.MostTrials)
            {
                return (mixture, within, multiplier);
            }

            if (excess(next) > 0)
            {
                over = next;
            }
            else
            {
                within = next;
            }
        }
    }

    /// <summary>Without a coin the power falls a little short, so this looks for the least reward that makes it up.</summary>
    private void SearchWithoutCoins(double least)
    {
        var low = least;
        var high = 1.05 * least;
        for (var stride = 1.1; AtReward(high).Within.Power < power && high < 1e6 * design.Limit; stride *= stride)
        {
            low = high;
            high = stride * high;
        }

        // Whole counts make the power jump about as the reward rises, so bisection alone can pass a better boundary by.
        for (var point = 0; point < Scanned; point++)
        {
            AtReward(least * Math.Pow(2 * high / least, Math.Pow((point + 1.0) / Scanned, 2)));
        }

        for (var round = 0; round < Bisections; round++)
        {
            var middle = Math.Sqrt(low * high);
            if (AtReward(middle).Within.Power >= power)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }
    }

    /// <summary>The best that alpha allows at one reward, with a coin and without.</summary>
    private (Test Mixture, Test Within) AtReward(double reward)
    {
        // The tests met so far say what price to try, which spares most of the inductions.
        for (var trial = 0; ; trial++)
        {
            var (mixture, within, price) = Known();
            var tried = Try(price, reward);
            if (Value(tried) + (price * Excess(tried)) >= Value(mixture) - (Tolerance * Math.Abs(Value(mixture)))
                || trial == RootSearch.MostTrials)
            {
                return (mixture, within);
            }
        }

        (Test Mixture, Test Within, double Price) Known()
        {
            var free = Cheapest(0);
            return Excess(free) > 0 ? Balance(free, default, Value, Excess, Cheapest) : (free, free, 0);
        }

        Test Cheapest(double price)
        {
            var cheapest = default(Test);
            var least = 0.0;
            foreach (var test in _met)
            {
                var value = Value(test) + (price * test.Alpha);
                if (value < least)
                {
                    cheapest = test;
                    least = value;
                }
            }

            return cheapest;
        }

        double Value(Test test) => test.Time - (reward * test.Power);

        double Excess(Test test) => test.Alpha - design.Alpha;
    }

    private Test Try(double price, double reward)
    {
        var steps = _induction.Boundary(price, reward);
        var atRisk = _atRisk.Run(steps, timed: true);
        var test = new Test(atRisk.Time, AlphaBudget.Settle(_underNull.SignalProbability(steps), design.Alpha), atRisk.Power);
        if (test.Alpha <= design.Alpha && test.Power >= power && (_best is not { Test: var best } || Cost(test) < Cost(best)))
        {
            _best = (steps, test);
        }

        _met.Add(test);
        return test;
    }

    private double Cost(Test test) =>
        objective == Objective.SampleSize ? test.Time + (design.Limit * (1 - test.Power)) : test.Time / test.Power;

    /// <summary>Writes the boundary down as a spending table, and gives the figures of that very design.</summary>
    private Optimum Describe(Steps steps, double bound)
    {
        var spent = new double[steps.Count + 1];
        new Recursion(CountProcess.UnderNull(design), work) { Watcher = (look, _, alpha) => spent[look] = alpha }
            .Run(steps, timed: false);
        List<SpendingPoint> table = [];
        for (var look = 1; look <= steps.Count; look++)
        {
            spent[look] = Math.Min(design.Alpha, Math.Max(spent[look - 1], spent[look]));
            table.Add(new(_induction.Sizes[look - 1], spent[look]));
        }

        // The last look may spend all that is left, and a few late signals would raise the mean time of one.
        var whole = Solved(design.SpendingBy(table, design.Alpha));
        return objective == Objective.SampleSize || whole.Performance.TimeToSignal <= (1 + Tolerance) * Cost(_best!.Value.Test)
            ? whole
            : Solved(design.SpendingBy(table, Math.Max(1e-7, spent[^1])));

        Optimum Solved(Design written)
        {
            var solved = new SolvedDesign(written, work);
            var thresholds =
                solved.Steps.Gates.Skip(1).Take(steps.Count).Select(gate => gate == Gate.Open ? null : (long?)gate.Threshold);
            return new(written, [.. thresholds], _induction.Sizes, solved.CriticalValue.AttainedAlpha, solved.At(rr), bound);
        }
    }

    private DesignException NoBoundary() => DesignException.Of(
        "power", "No boundary with these looks has a power of {0} at a relative risk of {1}. Take a longer limit.", power, rr);

    /// <summary>A boundary or a mixture of them, by E[size; signal] at the risk, its alpha and its power.</summary>
    private readonly record struct Test(double Time, double Alpha, double Power)
    {
        public Test Towards(Test other, double share) =>
            new(Time + (share * (other.Time - Time)), Alpha + (share * (other.Alpha - Alpha)),
                Power + (share * (other.Power - Power)));
    }
}
