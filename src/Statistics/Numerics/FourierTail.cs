namespace Sequential.Statistics.Numerics;

/// <summary>
/// Tail probabilities of a count plus independent increments of large variance, by inverting the
/// characteristic function. About thirty terms give them to rounding error, however large the counts.
/// </summary>
/// <remarks>
/// The square wave that is 1 on [n, n + L) and 0 on [n - L, n) has the finite series
/// 1/2 + (1 / L) Σ sin((x - n + 1/2) θ) / sin(θ / 2) over θ = π/L, 3π/L, ... below π. With L wider than the distribution,
/// its expectation is the tail.
/// </remarks>
internal sealed class FourierTail
{
    private readonly List<(double Theta, double Amplitude, double Phase)> _waves = [];
    private readonly double _mass;
    private readonly double _centre;
    private readonly double _reach;

    public FourierTail(Band start, Increment[] increments)
    {
        _mass = start.MassFrom(0);
        _centre = start.Low + (start.Length / 2.0) + increments.Sum(increment => increment.Mean);
        _reach = Math.Ceiling((start.Length / 2.0) + (9 * Math.Sqrt(increments.Sum(increment => increment.Variance))) + 15
            + increments.Sum(increment => increment.Skew));

        var width = 2 * _reach;
        for (var odd = 1; odd < width; odd += 2)
        {
            var theta = odd * Math.PI / width;
            var logModulus = 0.0;
            var phase = 0.0;
            foreach (var increment in increments)
            {
                var (real, imaginary) = increment.LogCharacteristic(theta);
                logModulus += real;
                phase += imaginary;
            }

            var modulus = Math.Exp(logModulus);
            if (modulus < Band.Negligible)
            {
                break;
            }

            var (x, y) = Characteristic(start, theta);
            _waves.Add((theta, modulus * double.Hypot(x, y) / (width * Math.Sin(theta / 2)), phase + Math.Atan2(y, x)));
        }
    }

    /// <summary>The probability of <paramref name="count"/> or more.</summary>
    public double From(long count)
    {
        var distance = _centre - count + 0.5;
        if (Math.Abs(distance) >= _reach)
        {
            return distance > 0 ? _mass : 0;
        }

        var tail = _mass / 2;
        foreach (var (theta, amplitude, phase) in _waves)
        {
            tail += amplitude * Math.Sin(phase + (theta * distance));
        }

        return Math.Clamp(tail, 0, _mass);
    }

    private static (double Real, double Imaginary) Characteristic(Band band, double theta)
    {
        var real = 0.0;
        var imaginary = 0.0;
        for (var i = 0; i < band.Length; i++)
        {
            var (sin, cos) = Math.SinCos(theta * (i - (band.Length / 2.0)));
            real += band.Mass[i] * cos;
            imaginary += band.Mass[i] * sin;
        }

        return (real, imaginary);
    }
}
