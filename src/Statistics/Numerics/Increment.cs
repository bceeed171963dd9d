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

    private Increment(double scale, double size, double sign, double dispersion) =>
        (_scale, _size, _sign, _dispersion) = (scale, size, sign, dispersion);

    public double Mean => _scale * _size * _dispersion;

    public double Variance => Mean * _dispersion;

    /// <summary>A distance from the mean that is passed with negligible probability: nine deviations, plus the skew.</summary>
    public double Reach => (9 * Math.Sqrt(Variance)) + (_sign > 0 ? 18 * ((2 * _dispersion) - 1) : 14);

    public static Increment Poisson(double mean) => new(mean, 1, 0, 1);

    public static Increment Binomial(double trials, double odds) => new(odds, trials, -1, 1 / (1 + odds));

    /// <summary>The negative binomial count with mean <paramref name="size"/> × <paramref name="odds"/>.</summary>
    public static Increment NegativeBinomial(double size, double odds) => new(odds / (1 + odds), size, 1, 1 + odds);

    /// <summary>The logarithm of E exp(i θ (count - mean)), for a Poisson or binomial count.</summary>
    public (double Real, double Imaginary) LogCharacteristic(double theta)
    {
        var half = Math.Sin(theta / 2);
        if (_sign == 0)
        {
            return (-2 * Mean * half * half, Mean * (Math.Sin(theta) - theta));
        }

        // Counting the rarer outcome keeps the angle accurate.
        var rarer = Math.Min(_scale, 1) * _dispersion;
        var angle = Math.Atan2(rarer * Math.Sin(theta), 1 - (2 * rarer * half * half)) - (rarer * theta);
        var loss = 4 * rarer * (1 - rarer) * half * half;

        // ln(1 - loss) by way of atanh, since double.LogP1 loses small arguments.
        return (-_size * Math.Atanh(loss / (2 - loss)), _size * (_scale > 1 ? -angle : angle));
    }

    /// <summary>Works outward from the mode and normalises, which needs no factorials and cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteTo(Band band)
    {
        var (scale, size, sign) = (_scale, _size, _sign);
        var mode = Math.Floor((size - sign) * scale * _dispersion);
        mode = sign < 0 && mode > size ? size : mode;
        var room = (int)(1.05 * Reach) + 4;
        var peak = mode < room ? (int)mode : room;
        var low = (long)mode - peak;
        var mass = band.Reset(low, peak + 1 + room);

        var sum = mass[peak] = 1;
        var end = peak + 1;
        for (double k = mode, term = 1; end < mass.Length; k++)
        {
            term *= scale * (size + (sign * k)) / (k + 1);
            if (term < Band.Negligible)
            {
                break;
            }

            sum += mass[end++] = term;
        }

        var first = peak;
        for (double k = mode - 1, term = 1; first > 0 && term >= Band.Negligible; k--)
        {
            term *= (k + 1) / (scale * (size + (sign * k)));
            sum += mass[--first] = term;
        }

        var norm = 1 / sum;
        foreach (ref var term in mass[first..end])
        {
            term *= norm;
        }

        band.DropFrom(low + end);
        band.DropBelow(low + first);
    }
}
