namespace Sequential.Statistics.Numerics;

/// <summary>The two-sided tail of the standard normal distribution. It is here so that the library depends on no other.</summary>
internal static class NormalTail
{
    /// <summary>The chance of lying further than <paramref name="z"/> from 0, to a relative 1e-13.</summary>
    public static double Beyond(double z)
    {
        var density = 2 * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI);
        var sum = 0.0;
        if (z < 2.5)
        {
            var term = z;
            for (var odd = 3; term > 1e-17 * sum; odd += 2)
            {
                sum += term;
                term = term * z * z / odd;
            }

            return 1 - (density * sum);
        }

        // Laplace's continued fraction, from its far end.
        for (var depth = 80; depth > 0; depth--)
        {
            sum = depth / (z + sum);
        }

        return density / (z + sum);
    }

    /// <summary>The inverse of <see cref="Beyond"/>.</summary>
    public static double Quantile(double chance) => Math.Exp(RootSearch.Find(
        logZ => Math.Log(chance / Beyond(Math.Exp(logZ))), Math.Log(-Math.Log(chance)) / 2, slope: 1 - Math.Log(chance)));
}
