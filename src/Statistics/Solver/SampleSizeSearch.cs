namespace Sequential.Statistics.Solver;

/// <summary>Finds the smallest limit at which a design has a given power.</summary>
internal sealed class SampleSizeSearch(Design design, double rr, double power, Work work)
{
    /// <summary>Rounds can crawl when the power asked for is barely above alpha. After this many they are pushed along.</summary>
    private const int ExactRounds = 1_000;

    /// <summary>Under alpha spending, every plan of up to this many looks is tried.</summary>
    private const int ExhaustiveLooks = 500;

    private readonly LimitGrid _grid =
        design.GroupSizes is [var size] ? LimitGrid.MultiplesOf(size) : LimitGrid.Of(design, digits: 8);

    /// <summary>A signal in the wrong direction detects nothing, so two tails are sized by the one that faces the risk.</summary>
    private readonly Design _tail = design.Sides()[design.Tails == Tails.Two && rr < design.NullRr ? 1 : 0];

    private readonly Recursion _recursion = new(CountProcess.Of(design, rr), work);

    public Design Solve()
    {
        var last = _grid.Last(design);
        var largest = _grid[last];
        var first = _grid.Least(_grid.AtLeast(design.Delay), last, limit => UnreachableAlpha.Works(design.With(limit), work))
            ?? throw DesignException.Of("alpha", "No limit up to {0:#,0.#########} reaches alpha {1}.", largest, design.Alpha);
        var found = design switch
        {
            { Bias: { } bias } => Calibrated(bias, first, last),
            { Boundary: Boundary.Flat } => Flat(first, last),
            _ => Spending(first, last),
        };
        return found is { } index
            ? design.With(_grid[index])
            : throw DesignException.Of(
                "power", "No limit up to {0:#,0.#########} gives a power of {1} at a relative risk of {2}.", largest, power, rr);
    }

    /// <summary>
    /// Power is not monotone in the limit, so bisection could miss the smallest. But the critical value never falls as the
    /// limit grows: no limit can do before the time at which the present value would attain the power. Each round moves
    /// there, and the first limit that needs no move is the smallest.
    /// </summary>
    private long? Flat(long index, long last)
    {
        for (var round = 0; ; round++)
        {
            var value = new CriticalValueSearch(_tail.With(_grid[index]), work).Solve().Value.GetValueOrDefault();
            var time = TimeToPower(value, index, last);
            if (time <= _grid[index])
            {
                return index;
            }

            if (time > _grid[last])
            {
                return null;
            }

            index = Math.Min(last, _grid.AtLeast(round < ExactRounds ? time : 1.01 * time));
        }
    }

    private double TimeToPower(double value, long index, long last)
    {
        while (true)
        {
            index = Math.Min(last, _grid.AtLeast(2 * _grid[index]));
            var time = _recursion.TimeToReach(FlatBoundary.Of(_tail.With(_grid[index])).At(value), power);
            if (double.IsFinite(time) || index == last)
            {
                return time;
            }
        }
    }

    /// <summary>However long a study runs, it cannot tell a relative risk from a bias of the same size.</summary>
    private long? Calibrated(Bias bias, long first, long last)
    {
        var nodes = bias.Nodes(events: 10_000_000).Reverse().ToList();
        var tail = 0.0;
        var highest = nodes.Find(node => (tail += node.Weight) >= design.Alpha).LogBias;
        var most = nodes.Where(node => node.LogBias + Math.Log(rr / design.NullRr) > highest).Sum(node => node.Weight);
        if (most < power)
        {
            throw DesignException.Of("power", "With this bias, no limit gives a power above {0:F2} at that risk.", most);
        }

        return _grid.Least(first, last, limit => new SolvedDesign(design.With(limit), work).Power(rr) >= power);
    }

    /// <summary>Every threshold moves with the limit, so nothing rules a smaller limit out but trying it.</summary>
    private long? Spending(long first, long last)
    {
        var found = _grid.Least(first, last, Attains);
        for (var index = first; index < found && found <= ExhaustiveLooks; index++)
        {
            if (Attains(_grid[index]))
            {
                return index;
            }
        }

        return found;
    }

    private bool Attains(double limit) =>
        _recursion.SignalProbability(SpendingBoundary.Of(_tail.With(limit), work).Steps) >= power;
}
