namespace Sequential.Statistics.Models;

/// <summary>The test statistics. Each is maximised over relative risks above the null, and so is 0 without an excess.</summary>
internal static class LogLikelihoodRatio
{
    /// <summary>mu - c + c ln(c / mu).</summary>
    public static double Poisson(double observed, double expected) =>
        observed > expected && expected > 0 ? Deviance(observed, expected) : 0;

    /// <summary>c ln(c / np) + (n - c) ln((n - c) / nq), where <paramref name="odds"/> = p / q favour a case.</summary>
    public static double Binomial(double cases, double controls, double odds)
    {
        var expectedControls = (cases + controls) / (1 + odds);
        return cases > controls * odds && odds > 0
            ? Deviance(cases, expectedControls * odds) + Deviance(controls, expectedControls)
            : 0;
    }

    /// <summary>x ln(x / m) + m - x, without the cancellation that loses its digits when x is near m.</summary>
    public static double Deviance(double x, double m)
    {
        if (x == 0)
        {
            return m;
        }

        var u = (x - m) / (x + m);
        if (!(Math.Abs(u) < 0.1))
        {
            var logRatio = m < 1e-200 ? Math.Log(x) - Math.Log(m) : Math.Log(x / m);
            return (x * logRatio) + m - x;
        }

        // ln(x / m) = 2 (u + u^3 / 3 + u^5 / 5 + ...), and the first term cancels against m - x.
        var w = u * u;
        var series = (1.0 / 3) + (w * ((1.0 / 5) + (w * ((1.0 / 7) + (w * ((1.0 / 9)
            + (w * ((1.0 / 11) + (w * ((1.0 / 13) + (w * (1.0 / 15))))))))))));
        return u * (x - m + (2 * x * w * series));
    }
}
