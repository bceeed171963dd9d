namespace Sequential.Statistics.Solver;

/// <summary>Finds the least critical value whose alpha is no more than the design's.</summary>
internal sealed class CriticalValueSearch(Design design, Work work)
{
    /// <summary>Where alpha is continuous, the search ends this close (relatively) below the target.</summary>
    private const double Tolerance = 4e-11;

    /// <summary>How far from a jump the conservative and liberal values lie, unless another jump is nearer.</summary>
    private const double Clearance = 1e-9;

    private readonly Chances _chances = new(design, design.NullRr, work);

    /// <summary>Roughly how much a dispersion or a bias multiplies the critical value.</summary>
    private readonly double _scale = design.Dispersion + (BiasLlr(design) / FirstGuess(design));

    public FlatBoundary Boundary { get; } = FlatBoundary.Of(design);

    /// <summary>Jumps closer than this are one jump that rounding has split.</summary>
    private double Tie => 1e-11 * _scale;

    /// <exception cref="DesignException">No value reaches alpha, or none that holds it could ever signal.</exception>
    public CriticalValue Solve()
    {
        var value = _scale * FirstGuess(design);
        var search = new RootSearch(slope: (1 - (0.5 / Math.Max(value, 1))) * (1 - (design.Alpha / 2)) / _scale, stride: _scale);
        Trial? liberal = null, conservative = null;
        for (var trials = 0; trials < RootSearch.MostTrials; trials++)
        {
            var trial = Try(value);
            var shortfall = Math.Log(design.Alpha / trial.Alpha);
            if (trial.Alpha > design.Alpha)
            {
                liberal = trial;
                search.Add(Boundary.IsStepwise ? trial.JumpAbove : value, shortfall - (Tolerance / 2));
            }
            else if (Boundary.IsStepwise ? shortfall == 0 : shortfall <= Tolerance)
            {
                return new CriticalValue(Boundary.IsStepwise ? JustAbove(trial) : value, trial.Alpha, false, null, null);
            }
            else if ((Boundary.IsStepwise ? trial.JumpBelow : value) <= FlatBoundary.LeastValue)
            {
                return design.AllowShortLimit && trial.Alpha > 0
                    ? new CriticalValue(value, trial.Alpha, true, null, null)
                    : throw UnreachableAlpha.TooHigh(design, work);
            }
            else
            {
                conservative = trial;
                search.Add(Boundary.IsStepwise ? trial.JumpBelow : value, Math.Max(0, shortfall - (Tolerance / 2)));
            }

            if (liberal is null || conservative is null || Math.Abs(conservative.JumpBelow - liberal.JumpAbove) > Tie)
            {
                if (conservative is not null && search.High - search.Low < Tie / 100)
                {
                    return new CriticalValue(conservative.Value, conservative.Alpha, false, null, null);
                }

                value = Next(search);
            }
            else if (!Boundary.IsStepwise && liberal.Value < JustBelow(liberal))
            {
                // One jump is left between the two, so try each side of it.
                value = JustBelow(liberal);
            }
            else if (!Boundary.IsStepwise && conservative.Value > JustAbove(conservative))
            {
                value = JustAbove(conservative);
            }
            else
            {
                return conservative.Alpha > 0
                    ? new CriticalValue(JustAbove(conservative), conservative.Alpha, true, JustBelow(liberal), liberal.Alpha)
                    : throw UnreachableAlpha.NeverSignals(design, work);
            }
        }

        throw new ArithmeticException("The critical value did not converge.");
    }

    /// <summary>The alpha of a test that signals at any excess of M or more events.</summary>
    public double LargestAlpha() => Try(FlatBoundary.LeastValue).Alpha;

    private static double JustAbove(Trial trial) =>
        Math.Max(trial.JumpBelow + trial.Clearance, Math.BitIncrement(trial.JumpBelow));

    private static double JustBelow(Trial trial) => trial.JumpAbove - trial.Clearance;

    private Trial Try(double value)
    {
        var alpha = AlphaBudget.Settle(_chances.SignalProbability(Boundary.At(value)), design.Alpha);
        return new Trial(value, alpha, Boundary.JumpBelow, Boundary.JumpAbove);
    }

    private double Next(RootSearch search)
    {
        // A stepwise bracket ends at jumps, and a trial on one of those would only repeat an earlier one.
        var inset = Boundary.IsStepwise ? Tie / 4 : 0;
        return Math.Max(FlatBoundary.LeastValue, Math.Min(Math.Max(search.Next(), search.Low + inset), search.High - inset));
    }

    /// <summary>
    /// False signals come at a rate of about √v exp(-v) / 4 per unit of log time. This only saves trials: the answer does
    /// not depend on it.
    /// </summary>
    private static double FirstGuess(Design design)
    {
        var events = design.Model == Model.Binomial ? design.Limit / 8 : design.NullRr * design.Limit;
        var span = Math.Log(1 + (events / Math.Max(design.MinEvents, design.NullRr * design.Delay)));
        var level = Math.Max(1, Math.Log(0.24 * (1 + span) / -Math.Log(1 - design.Alpha)));
        return level + (0.5 * Math.Log(level + (0.5 * Math.Log(level + 0.7))));
    }

    /// <summary>The LLR at the limit of a study whose bias is only just among the highest alpha of them.</summary>
    private static double BiasLlr(Design design)
    {
        var high = design.Bias is { } bias
            ? bias.Mean + (bias.Sd * Math.Max(0, Math.Sqrt(-2 * Math.Log(design.Alpha)) - 0.8))
            : 0;
        var count = CountProcess.Of(design, design.NullRr * Math.Exp(high)).Between(0, design.Limit, 0).Mean;
        return high > 0 ? CountProcess.UnderNull(design).Llr(design.Limit, (long)count) : 0;
    }

    private sealed class Trial(double value, double alpha, double jumpBelow, double jumpAbove)
    {
        public double Value => value;

        public double Alpha => alpha;

        public double JumpBelow => jumpBelow;

        public double JumpAbove => jumpAbove;

        public double Clearance => Math.Min(CriticalValueSearch.Clearance, (jumpAbove - jumpBelow) / 2);
    }
}
