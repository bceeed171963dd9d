using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Numerics;

/// <summary>
/// The distribution of the number of events in one step. Poisson, binomial and negative binomial counts all satisfy
/// P(k + 1) / P(k) = scale (size + sign k) / (k + 1), with a sign of 0, -1 and +1.
/// </summary>
internal readonly struct Increment
{
    private readonly double _scale;
    private readonly double _size;
    private readonly double _sign;

    /// <summary>The variance over the mean.</summary>
    private readonly double _dispersion;

    private Increment(double scale, double size, double sign, double dispersion)
    {
        _scale = scale;
        _size = size;
        _sign = sign;
        _dispersion = dispersion;
    }

    public double Mean => _scale * _size * _dispersion;

    public double Variance => Mean * _dispersion;

    /// <summary>A distance from the mean that is passed with negligible probability: nine deviations, plus the skew.</summary>
    public double Reach => (9 * Math.Sqrt(Variance)) + (_sign > 0 ? Skew : 14);

    /// <summary>What a negative binomial count's long tail adds to its reach.</summary>
    public double Skew => _sign > 0 ? 18 * ((2 * _dispersion) - 1) : 0;

    public static Increment Poisson(double mean) => new(mean, 1, 0, 1);

    public static Increment Binomial(double trials, double odds) => new(odds, trials, -1, 1 / (1 + odds));

    /// <summary>The negative binomial count with mean <paramref name="size"/> × <paramref name="odds"/>.</summary>
    public static Increment NegativeBinomial(double size, double odds) => new(odds / (1 + odds), size, 1, 1 + odds);

    /// <summary>The logarithm of E exp(i θ (count - mean)).</summary>
    public (double Real, double Imaginary) LogCharacteristic(double theta)
    {
        var half = Math.Sin(theta / 2);
        if (_sign == 0)
        {
            return (-2 * Mean * half * half, Mean * (Math.Sin(theta) - theta));
        }

        if (_sign > 0)
        {
            var odds = _scale * _dispersion;
            var gain = 4 * odds * _dispersion * half * half;
            var turn = Math.Atan2(odds * Math.Sin(theta), 1 + (2 * odds * half * half)) - (odds * theta);
            return (-_size * Math.Atanh(gain / (2 + gain)), _size * turn);
        }

        // Counting the rarer outcome keeps the angle accurate.
        var rarer = Math.Min(_scale, 1) * _dispersion;
        var angle = Math.Atan2(rarer * Math.Sin(theta), 1 - (2 * rarer * half * half)) - (rarer * theta);
        var loss = 4 * rarer * (1 - rarer) * half * half;

        // ln(1 - loss) by way of atanh, since double.LogP1 loses small arguments.
        return (-_size * Math.Atanh(loss / (2 - loss)), _size * (_scale > 1 ? -angle : angle));
    }

    /// <summary>The logarithm of the chance of exactly <paramref name="count"/>.</summary>
    public double LogChance(long count) => (count * Math.Log(_scale)) - LogGamma(count + 1) + _sign switch
    {
        0 => -_scale,
        < 0 => LogGamma(_size + 1) - LogGamma(_size - count + 1) + (_size * Math.Log(_dispersion)),
        _ => LogGamma(_size + count) - LogGamma(_size) - (_size * Math.Log(_dispersion)),
    };

    /// <summary>The logarithm of the chance of <paramref name="count"/> or more, however small that is.</summary>
    /// <remarks>A sum of more than a million terms is cut short, in a way that can only overstate it.</remarks>
    public double LogTail(long count)
    {
        const int MostTerms = 1_000_000;
        if (count <= 0)
        {
            return 0;
        }

        if (_sign < 0 && count > _size)
        {
            return double.NegativeInfinity;
        }

        // The side that does not hold the mean is summed, from its largest term.
        var upward = count > Mean;
        var start = upward ? count : count - 1;
        var sum = 1.0;
        var term = 1.0;
        var ratio = 0.0;
        for (var step = 0; step < MostTerms && term > 1e-17 * sum && (upward || step < start); step++)
        {
            ratio = upward ? Ratio(start + step) : 1 / Ratio(start - step - 1);
            term *= ratio;
            sum += term;
        }

        return upward
            ? Math.Min(0, LogChance(start) + Math.Log(sum + (term * ratio / (1 - ratio))))
            : Math.Log(1 - Math.Min(1, Math.Exp(LogChance(start)) * sum));
    }

    /// <summary>Works outward from the mode and normalises, which needs no factorials and cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteTo(Band band)
    {
        var scale = _scale;
        var size = _size;
        var sign = _sign;
        var mode = Math.Floor((size - sign) * scale * _dispersion);
        mode = sign < 0 && mode > size ? size : Math.Max(mode, 0);
        var room = (int)(1.05 * Reach) + 4;
        var peak = mode < room ? (int)mode : room;
        var low = (long)mode - peak;
        var mass = band.Reset(low, peak + 1 + room);

        mass[peak] = 1;
        var sum = 1.0;
        var end = peak + 1;
        for (double k = mode, term = 1; end < mass.Length; k++)
        {
            term *= scale * (size + (sign * k)) / (k + 1);
            if (term < Band.Negligible)
            {
                break;
            }

            mass[end++] = term;
            sum += term;
        }

        var first = peak;
        for (double k = mode - 1, term = 1; first > 0 && term >= Band.Negligible; k--)
        {
            term *= (k + 1) / (scale * (size + (sign * k)));
            mass[--first] = term;
            sum += term;
        }

        var norm = 1 / sum;
        foreach (ref var term in mass[first..end])
        {
            term *= norm;
        }

        band.DropFrom(low + end);
        band.DropBelow(low + first);
    }

    /// <summary>Stirling's series, after moving the argument up to where it is exact to rounding.</summary>
    private static double LogGamma(double x) => x < 16
        ? LogGamma(x + 1) - Math.Log(x)
        : ((x - 0.5) * Math.Log(x)) - x + (0.5 * Math.Log(2 * Math.PI))
            + ((1 - ((1 - ((1 - (0.75 / (x * x))) * 2 / (7 * x * x))) / (30 * x * x))) / (12 * x));

    private double Ratio(long count) => _scale * (_size + (_sign * count)) / (count + 1);
}
