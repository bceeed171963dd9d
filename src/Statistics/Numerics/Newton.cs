namespace Sequential.Statistics.Numerics;

internal static class Newton
{
    /// <summary>Where a concave function is greatest, to about 1e-9. That is the last point at which it was asked.</summary>
    /// <param name="start">A guess.</param>
    /// <param name="slopes">Its slope at a point, and minus its curvature.</param>
    public static double Maximise(double start, Func<double, (double Slope, double Bend)> slopes)
    {
        var x = start;
        var low = double.NegativeInfinity;
        var high = double.PositiveInfinity;
        for (var trial = 0; trial < RootSearch.MostTrials; trial++)
        {
            var (slope, bend) = slopes(x);
            var step = Math.Clamp(slope / Math.Max(bend, double.Epsilon), -1, 1);
            if (slope > 0)
            {
                low = x;
            }
            else
            {
                high = x;
            }

            if (Math.Abs(step) < 1e-9 || high - low < 1e-9)
            {
                return x;
            }

            x = x + step > low && x + step < high ? x + step : (low + high) / 2;
        }

        throw new ArithmeticException("A likelihood has no maximum.");
    }
}
