namespace Sequential.Statistics;

/// <summary>The totals of a study whose true relative risk is known to be 1, so that any excess is bias or chance.</summary>
public sealed class NegativeControl
{
    private static readonly (double X, double LogWeight)[] Hermite = GaussHermite.Rule(64);

    private readonly double _events;

    /// <summary>Binomial trials, of which the events are the successes. Infinite for a Poisson count.</summary>
    private readonly double _trials;

    /// <summary>Without bias: the odds of a success, or the Poisson mean.</summary>
    private readonly double _scale;

    /// <summary>Takes a control's totals.</summary>
    /// <param name="design">Gives the model. A binomial control must have had the design's ratio throughout.</param>
    /// <param name="size">The expected events, or for a binomial design the cases plus controls. Above 0.</param>
    /// <param name="observed">The events, or the cases.</param>
    public NegativeControl(Design design, double size, long observed)
    {
        ArgumentNullException.ThrowIfNull(design);
        if (size is not (> 0 and <= Sample.MaxSize) || observed < 0 || (design.Model == Model.Binomial && observed > size))
        {
            throw new ArgumentOutOfRangeException(nameof(size), (size, observed), "These are not the totals of a study.");
        }

        _events = observed;
        (_trials, _scale) = design switch
        {
            { Ratio: { } ratio } => (size, 1 / ratio),
            { HistoricalEvents: { } history } => (observed + history, size / history),
            _ => (double.PositiveInfinity, size),
        };
    }

    /// <summary>This control's likelihood, averaged over a normal log bias.</summary>
    internal Likelihood Marginal(double mean, double sd)
    {
        // The integrand's logarithm is concave, so its slope has one root.
        var precision = 1 / (sd * sd);
        var mode = Newton.Maximise(mean, SlopesOfIntegrand);
        var width = Math.Sqrt(2 / (Slopes(mode).Bend + precision));
        var peak = LogIntegrand(mode);
        var mass = 0.0;
        var first = 0.0;
        var second = 0.0;
        foreach (var (x, logWeight) in Hermite)
        {
            var term = Math.Exp(logWeight + LogIntegrand(mode + (width * x)) - peak);
            mass += term;
            first += term * x;
            second += term * x * x;
        }

        var shift = first / mass;
        var spread = (second / mass) - Math.Pow(first / mass, 2);
        return new(
            peak + Math.Log(mass * width / sd),
            (mode + (width * shift) - mean) * precision,
            (1 - (spread * width * width * precision)) * precision);

        (double Slope, double Bend) SlopesOfIntegrand(double bias)
        {
            var (slope, bend) = Slopes(bias);
            return (slope - ((bias - mean) * precision), bend + precision);
        }

        double LogIntegrand(double bias) => LogLikelihood(bias) - ((bias - mean) * (bias - mean) * precision / 2);
    }

    private double LogLikelihood(double bias) => (_events * bias)
        - (double.IsFinite(_trials) ? _trials * Math.Log(1 + (_scale * Math.Exp(bias))) : _scale * Math.Exp(bias));

    private (double Slope, double Bend) Slopes(double bias)
    {
        var odds = _scale * Math.Exp(bias);
        if (!double.IsFinite(_trials))
        {
            return (_events - odds, odds);
        }

        var mean = _trials * odds / (1 + odds);
        return (_events - mean, mean * (1 / (1 + odds)));
    }
}

/// <summary>A log likelihood up to a constant, with its slope in the mean bias, and minus its curvature.</summary>
internal readonly record struct Likelihood(double Log, double Slope, double Information)
{
    public static Likelihood operator +(Likelihood left, Likelihood right) =>
        new(left.Log + right.Log, left.Slope + right.Slope, left.Information + right.Information);

    public static Likelihood operator -(Likelihood left, Likelihood right) =>
        new(left.Log - right.Log, left.Slope - right.Slope, left.Information - right.Information);
}
