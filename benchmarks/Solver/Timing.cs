using System.Diagnostics;
using Sequential.Statistics;

namespace Sequential.Benchmarks.Solver;

internal static class Timing
{
    public static readonly SolveOptions OneThread = new() { SingleThreaded = true };

    /// <summary>Runs every model until the runtime has had time to optimise it.</summary>
    public static void WarmUp()
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 3;)
        {
            Solve(new Design(1000));
            Solve(new Design(300, model: Model.Binomial, ratio: 1));
            Solve(new Design(100, model: Model.Conditional, historicalEvents: 100));
        }
    }

    /// <summary>
    /// The best milliseconds of each rival over at least five rounds: for ten seconds, or for one once there have been
    /// thirty. They take turns, so that other load on the machine falls on all alike.
    /// </summary>
    public static double[] Best(params Func<double>[] rivals)
    {
        var best = Array.ConvertAll(rivals, _ => double.PositiveInfinity);
        var clock = Stopwatch.StartNew();
        for (var round = 0; round < 5 || clock.Elapsed.TotalSeconds < (round < 30 ? 10 : 1); round++)
        {
            best = [.. best.Zip(rivals, (soFar, rival) => Math.Min(soFar, rival()))];
        }

        return best;
    }

    public static double Solve(Design design) => Milliseconds(() => MaxSprt.CriticalValue(design, OneThread));

    public static double Milliseconds(Action action)
    {
        var start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    public static string Show(double milliseconds) => milliseconds switch
    {
        >= 999.5 => $"{milliseconds / 1000:G3} s",
        >= 0.1 => $"{milliseconds:G3} ms",
        _ => $"{milliseconds * 1000:G2} µs",
    };
}
