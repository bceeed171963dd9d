namespace Sequential.Statistics.Numerics;

/// <summary>
/// Proposes where to try next for the root of an increasing function: by inverse interpolation while that makes progress,
/// otherwise by bisection. The function may have flat stretches, jumps and infinite values.
/// </summary>
/// <param name="slope">Roughly the function's slope, for the first step.</param>
/// <param name="stride">Roughly how far a first step may go.</param>
internal sealed class RootSearch(double slope, double stride = 1)
{
    /// <summary>Far more trials than bisection needs to exhaust a double.</summary>
    public const int MostTrials = 400;

    // The last three trials.
    private (double X, double F) _newest = (double.NaN, double.NaN);
    private (double X, double F) _second = (double.NaN, double.NaN);
    private (double X, double F) _third = (double.NaN, double.NaN);
    private double _closest = double.PositiveInfinity;
    private bool _improved;

    public double Low { get; private set; } = double.NegativeInfinity;

    public double High { get; private set; } = double.PositiveInfinity;

    /// <summary>The root of a continuous increasing function, to about 1e-13 × (1 + |root|).</summary>
    public static double Find(Func<double, double> function, double guess, double slope)
    {
        var search = new RootSearch(slope);
        var x = guess;
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var f = function(x);
            search.Add(x, f);
            var next = search.Next();
            if (Math.Abs(f) < 1e-14 || Math.Abs(next - x) < 1e-13 * (1 + Math.Abs(x)))
            {
                return Math.Abs(f) < 1e-14 ? x : next;
            }

            x = next;
        }

        throw new ArithmeticException("A root search did not converge.");
    }

    public void Add(double x, double f)
    {
        _third = _second;
        _second = _newest;
        _newest = (x, f);
        _improved = Math.Abs(f) < 0.5 * _closest;
        _closest = Math.Min(_closest, Math.Abs(f));
        if (f < 0)
        {
            Low = x;
        }
        else
        {
            High = x;
        }
    }

    public double Next()
    {
        var step = Interpolate() - _newest.X;
        if (double.IsFinite(High - Low))
        {
            var next = _newest.X + step;
            return _improved && next >= Low && next <= High ? next : (Low + High) / 2;
        }

        // Until the root is bracketed, head towards it in steps that can double but not run away.
        var direction = _newest.F < 0 ? 1 : -1;
        var last = double.IsNaN(_second.X) ? stride : Math.Abs(_newest.X - _second.X);
        var length = _improved && step * direction >= 0 ? Math.Abs(step) : 2 * last;
        return _newest.X + (direction * Math.Min(length, 2 * Math.Max(last, stride)));
    }

    private double Interpolate()
    {
        if (!double.IsFinite(_second.F))
        {
            return _newest.X - (_newest.F / slope);
        }

        var newer = (_newest.X - _second.X) / (_newest.F - _second.F);
        var secant = -_newest.F * newer;
        var older = (_second.X - _third.X) / (_second.F - _third.F);
        var bend = _newest.F * _second.F * (newer - older) / (_newest.F - _third.F);
        return _newest.X + (Math.Abs(bend) < 0.5 * Math.Abs(secant) ? secant + bend : secant);
    }
}
