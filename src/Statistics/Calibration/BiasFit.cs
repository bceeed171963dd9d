namespace Sequential.Statistics;

/// <summary>What negative controls say of the bias of another study like them, allowing for how little they are.</summary>
/// <remarks>
/// Each control's log bias is normal. For each SD on a grid the mean is fitted, and the fits are mixed by their likelihoods.
/// </remarks>
public sealed class BiasFit
{
    private const double LeastWeight = 1e-12;

    private static readonly double[] Spreads = [.. Enumerable.Range(0, 123).Select(index => 0.005 * Math.Pow(1.05, index))];

    private readonly NegativeControl[] _controls;
    private readonly List<Peak> _peaks = [];

    /// <summary>Fits the controls.</summary>
    /// <param name="controls">Some must have events, and if all are binomial, some must have controls too.</param>
    /// <exception cref="ArithmeticException">They have too few events for any fit.</exception>
    public BiasFit(IEnumerable<NegativeControl> controls)
    {
        _controls = [.. controls];
        foreach (var spread in Spreads)
        {
            _peaks.Add(Climb(_controls, spread, _peaks is [.., var last] ? last.Mean : 0));
        }

        Bias = Mix(_peaks);
    }

    /// <summary>The bias of a new study.</summary>
    public Bias Bias { get; }

    /// <summary>The fit to all controls but one, against which that one can be checked.</summary>
    public Bias Without(int index)
    {
        // The whole fit, less this control's part, says where each peak moves and which stay far too low to matter.
        var guesses = _peaks.ConvertAll(peak =>
        {
            var rest = peak.Likelihood - _controls[index].Marginal(peak.Mean, peak.Spread);
            var move = rest.Slope / rest.Information;
            var gain = rest.Slope * rest.Slope / rest.Information / 2;
            return (Peak: new Peak(peak.Spread, peak.Mean + Math.Clamp(move, -1, 1), rest with { Log = rest.Log + gain }),
                IsClose: gain is >= 0 and < 5);
        });
        var floor = guesses.Max(guess => guess.IsClose ? guess.Peak.LogWeight : double.MinValue) + Math.Log(LeastWeight) - 5;
        NegativeControl[] others = [.. _controls[..index], .. _controls[(index + 1)..]];
        return Mix([.. guesses.Where(guess => !guess.IsClose || guess.Peak.LogWeight > floor)
            .Select(guess => Climb(others, guess.Peak.Spread, guess.Peak.Mean))]);
    }

    private static Peak Climb(NegativeControl[] controls, double spread, double start)
    {
        Likelihood last = default;
        var mean = Newton.Maximise(start, at =>
        {
            last = controls.Aggregate(default(Likelihood), (sum, control) => sum + control.Marginal(at, spread));
            return (last.Slope, last.Information);
        });
        return new(spread, mean, last);
    }

    private static Bias Mix(List<Peak> peaks)
    {
        var highest = peaks.Max(peak => peak.LogWeight);
        var total = peaks.Sum(peak => Math.Exp(peak.LogWeight - highest));
        return new(
        [
            .. from peak in peaks
               let weight = Math.Exp(peak.LogWeight - highest) / total
               where weight >= LeastWeight
               let variance = (peak.Spread * peak.Spread) + (1 / peak.Likelihood.Information)
               select new BiasComponent(weight, peak.Mean, Math.Sqrt(variance)),
        ]);
    }

    private sealed record Peak(double Spread, double Mean, Likelihood Likelihood)
    {
        public double LogWeight => Likelihood.Log + Math.Log(Spread / Math.Sqrt(Likelihood.Information));
    }
}
