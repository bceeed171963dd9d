namespace Sequential.Statistics.Monitoring;

/// <summary>
/// Inference after stopping. An outcome is higher than the study's if it signalled an excess earlier, or ended at the same look
/// with more events. So one recursion, with the last look's gate closed around the count, gives every chance needed.
/// </summary>
internal sealed class Stagewise
{
    private readonly Design _design;
    private readonly long _observed;
    private readonly Steps _steps;
    private readonly Func<double, Process> _process;
    private readonly Work _work = new(new() { SingleThreaded = true }, 1);

    public Stagewise(Design design, IReadOnlyList<TakenLook> looks, long observed)
    {
        _design = design;
        _observed = observed;
        (_steps, _process) = TakenLook.Course(design, looks);
        _steps.Gates[_steps.Count] = new(observed - 1, observed + 1);
    }

    /// <summary>The chances under the null of an outcome at least as high, and at least as low.</summary>
    public (double Upper, double Lower) PValues() =>
        (At(_design.NullRr, tieGoesUp: 1).Above, At(_design.NullRr, tieGoesUp: 0).Below);

    /// <param name="level">Of the interval.</param>
    /// <param name="guess">The plain estimate, or one near it that is neither 0 nor infinite.</param>
    /// <param name="deviation">Roughly the standard deviation of the count there.</param>
    public AdjustedEstimate Estimate(double level, double guess, double deviation)
    {
        var (upper, lower) = PValues();
        var tail = (1 - level) / 2;
        var pValue = _design.Tails switch { Tails.Upper => upper, Tails.Lower => lower, _ => 2 * Math.Min(upper, lower) };

        // Nothing is lower than no event at all, or higher than nothing but cases, so those have no root.
        var isLowest = _observed == 0;
        var isHighest = _design.Model == Model.Binomial && _observed == _steps.Times[_steps.Count];
        return new(
            Math.Clamp(pValue, SequentialPValue.Floor, 1),
            Median(),
            isLowest ? 0 : Solve(tail, tieGoesUp: 1),
            isHighest ? null : Solve(1 - tail, tieGoesUp: 0));

        double? Median()
        {
            if (isLowest)
            {
                return 0;
            }

            return isHighest ? null : Solve(0.5, tieGoesUp: 0.5);
        }

        // The log odds of a higher outcome are nearly linear in the log of the relative risk.
        double Solve(double chance, double tieGoesUp)
        {
            var target = Math.Log(chance / (1 - chance));
            var slope = 1.8 * deviation;
            return Math.Exp(RootSearch.Find(Distance, Math.Log(guess) + Math.Clamp(target / slope, -1, 1), slope));

            double Distance(double logRr)
            {
                var (above, below) = At(Math.Exp(logRr), tieGoesUp);
                var distance = Math.Log(above / below) - target;
                return Math.Abs(distance) < 1e-10 ? 0 : distance;
            }
        }
    }

    /// <summary>The chances on each side of the study's outcome, with that share of its own chance counted as above.</summary>
    private (double Above, double Below) At(double rr, double tieGoesUp)
    {
        // As in the interval of one look, a fixed period ends wherever is least favourable to the limit sought.
        var process = _design is { History: History.FixedPeriod, HistoricalEvents: { } h }
            ? new ConditionalProcess(rr, h, beforeNextEvent: tieGoesUp == 1)
            : _process(rr);
        var end = new Recursion(process, _work).Run(_steps, timed: false);
        return (end.Upper + (tieGoesUp * end.Neither), end.Lower + ((1 - tieGoesUp) * end.Neither));
    }
}
