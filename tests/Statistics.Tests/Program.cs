using System.Globalization;
using System.Numerics;

namespace Sequential.Statistics.Tests;

/// <summary>Lets a test run this assembly as a child process, under runtime settings that only a new process can have.</summary>
internal static class Program
{
    public static void Main()
    {
        Console.WriteLine($"accelerated: {Vector.IsHardwareAccelerated}");
        foreach (var figure in Figures())
        {
            Console.WriteLine(figure.ToString(CultureInfo.InvariantCulture));
        }
    }

    public static IEnumerable<double> Figures()
    {
        Design[] designs =
        [
            new(21),
            new(3000),
            new(20, 1, delay: 3),
            new(50, alpha: 1e-6),
            new(100, groupSizes: [2]),
            new(100, boundary: Boundary.Spending, groupSizes: [7]),
            new(380, 1, model: Model.Binomial, ratio: 2),
            new(400, model: Model.Conditional, historicalEvents: 300),
        ];
        foreach (var design in designs)
        {
            var (value, results) = MaxSprt.Power(design, [1.5]);
            yield return value.Value ?? 0;
            yield return value.AttainedAlpha;
            yield return results[0].Power;
            yield return results[0].TimeToSignal ?? 0;
            yield return design.Start().Look(design.SampleOf(10)).Look(design.SampleOf(20)).AlphaSpent;
        }
    }
}
