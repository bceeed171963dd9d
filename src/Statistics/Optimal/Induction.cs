namespace Sequential.Statistics;

/// <summary>Backward induction: the boundary that makes E[size; signal] + price × alpha - reward × power least.</summary>
internal sealed class Induction
{
    /// <summary>Multiplications in one induction. A search takes a few hundred, and at this size about half a minute.</summary>
    private const double MostWork = 2e8;

    private const int MostLooks = 5_000;
    private const int MostCounts = 4_000_000;

    private readonly int _minEvents;
    private readonly Stage[] _stages;
    private readonly Band _later = new();
    private readonly Band _sums = new();

    /// <exception cref="DesignException">The problem is too large.</exception>
    public Induction(Design design, double rr)
    {
        var underNull = CountProcess.UnderNull(design);
        var atRisk = CountProcess.Of(design, rr);
        _minEvents = design.MinEvents;
        Sizes = LookPlan.Sizes(design);
        var spans = Array.ConvertAll(Sizes, size => Span(underNull.Between(0, size, 0), atRisk.Between(0, size, 0), size));
        var further = Sizes.Zip([.. Sizes.Skip(1), design.Limit], (from, to) => atRisk.Between(from, to, 0)).ToArray();
        DesignRules.Require(
            Sizes.Length <= MostLooks && spans.Sum(span => span.Width) <= MostCounts
            && spans.Zip(further, (span, next) => span.Width * Math.Min(2 * next.Reach, Widest(next))).Sum() <= MostWork,
            "groupSizes", "This is too large to optimize. Take fewer looks, a shorter limit or a smaller relative risk.");

        // The null likelihood over that at the risk is exp(perSize × size + perEvent × count).
        var perSize = design.Ratio is { } ratio ? Math.Log((rr + ratio) / (design.NullRr + ratio)) : rr - design.NullRr;
        var perEvent = Math.Log(design.NullRr / rr);
        _stages = new Stage[Sizes.Length];
        foreach (var (look, (low, width)) in spans.Index())
        {
            var ratios = Enumerable.Range(0, (int)width).Select(at => (perSize * Sizes[look]) + (perEvent * (low + at)));
            _stages[look] =
                new(low, [.. ratios.Select(log => Math.Exp(Math.Min(log, 600)))], new double[width], Reversed(further[look]));
        }

        (long Low, long Width) Span(Increment least, Increment most, double size)
        {
            var low = (long)Math.Max(0, least.Mean - least.Reach);
            return (low, Math.Min(underNull.MostEvents(size), (long)(most.Mean + most.Reach)) + 1 - low);
        }

        double Widest(Increment next) => design.Ratio is { } controls ? 1 + (next.Mean * (1 + (controls / rr))) : double.MaxValue;
    }

    public double[] Sizes { get; }

    public Steps Boundary(double price, double reward)
    {
        var gates = new Gate[_stages.Length];
        for (var look = _stages.Length - 1; look >= 0; look--)
        {
            var (low, likelihoods, values, _) = _stages[look];
            GoOn(look);
            gates[look] = Gate.Open;
            for (var at = values.Length - 1; at >= Math.Max(0, _minEvents - low); at--)
            {
                var stop = Sizes[look] - reward + (price * likelihoods[at]);
                if (stop < values[at])
                {
                    values[at] = stop;
                    gates[look] = Gate.Open with { Threshold = low + at };
                }
            }
        }

        var steps = new Steps(gates.Length);
        for (var look = 0; look < gates.Length; look++)
        {
            steps.Add(Sizes[look], gates[look]);
        }

        return steps;
    }

    /// <summary>With the further events negated, a convolution takes the mean over them.</summary>
    private static Band Reversed(Increment further)
    {
        var band = new Band();
        further.WriteTo(band);
        band.Mass.Reverse();
        return Band.Of(1 - band.End, band.Mass);
    }

    /// <summary>Sets each count's value to that of going on: the mean of the next look's values.</summary>
    private void GoOn(int look)
    {
        var (low, _, values, further) = _stages[look];
        if (look == _stages.Length - 1)
        {
            Array.Clear(values);
            return;
        }

        // Counts beyond a stage's are too rare to matter, and take the value at its edge.
        var first = low + 1 - further.End;
        var next = _stages[look + 1];
        var later = _later.Reset(first, values.Length + further.Length - 1);
        for (var at = 0; at < later.Length; at++)
        {
            later[at] = next.Values[Math.Clamp(first + at - next.Low, 0, next.Values.Length - 1)];
        }

        Convolution.Convolve(_later, further, _sums);
        _sums.Mass.Slice((int)(low - _sums.Low), values.Length).CopyTo(values);
    }

    private sealed record Stage(long Low, double[] Likelihoods, double[] Values, Band Further);
}
