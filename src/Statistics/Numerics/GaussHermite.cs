namespace Sequential.Statistics.Numerics;

internal static class GaussHermite
{
    /// <summary>Nodes and log weights that integrate f over the real line, where f is close to exp(-x²) in shape.</summary>
    public static (double X, double LogWeight)[] Rule(int points)
    {
        // The nodes are the polynomial's roots. They lie further apart than this scan's step, and within √(2n + 1).
        var step = 1 / Math.Sqrt(2.0 * points);
        var edge = Math.Sqrt((2.0 * points) + 1);
        List<(double, double)> rule = [];
        for (var x = -edge; x < edge; x += step)
        {
            if (Polynomials(x).Last * Polynomials(x + step).Last < 0)
            {
                var root = x + (step / 2);
                for (var trial = 0; trial < 8; trial++)
                {
                    root -= Polynomials(root).Last * step / Polynomials(root).Before;
                }

                rule.Add((root, (root * root) - Math.Log(points * Math.Pow(Polynomials(root).Before, 2))));
            }
        }

        return [.. rule];

        // The orthonormal Hermite polynomials of degree n and n - 1. The slope of the first is √(2n) times the second.
        (double Last, double Before) Polynomials(double x)
        {
            var last = Math.Pow(Math.PI, -0.25);
            var before = 0.0;
            for (var degree = 1; degree <= points; degree++)
            {
                var next = (x * Math.Sqrt(2.0 / degree) * last) - (Math.Sqrt((degree - 1.0) / degree) * before);
                before = last;
                last = next;
            }

            return (last, before);
        }
    }
}
