using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Models;

/// <summary>
/// CMaxSPRT (Li and Kulldorff 2010). The baseline rate rests on <paramref name="h"/> historical events, so each new event
/// is evidence of a higher rate: after c events the further ones are negative binomial with size a + c. Here a is h, or
/// h + 1 if the history is taken to end just <paramref name="beforeNextEvent"/>.
/// </summary>
internal sealed class ConditionalProcess(double rr, double h, bool beforeNextEvent) : ContinuousProcess(rr)
{
    private readonly double _a = beforeNextEvent ? h + 1 : h;

    public override Increment Between(double from, double to, long count) =>
        Increment.NegativeBinomial(_a + count, Odds(from, to));

    // The new events are the cases and the historical ones the controls; the odds are the ratio of person-time.
    public override double Llr(double time, long count) => LogLikelihoodRatio.Binomial(count, h, Rr * time / h);

    public override double LowerLlr(double time, long count) => LogLikelihoodRatio.Binomial(h, count, h / (Rr * time));

    public override double LlrSlope(double time, long count) => h * ((Rr * time) - count) / (time * (h + (Rr * time)));

    public override Func<double, (double PerEvent, double Offset)> LogLikelihoodRatioOf(double factor)
    {
        var logFactor = Math.Log(factor);
        return time =>
        {
            var growth = Math.Log((h + (factor * Rr * time)) / (h + (Rr * time)));
            return (logFactor - growth, -_a * growth);
        };
    }

    // The martingale is (h + RR × time) / (a + count - 1).
    protected override double TimeSince(long threshold, double time, long count) =>
        (count - threshold) * (time + (h / Rr)) / (_a + count - 1);

    /// <remarks>Each count has its own increment, so this is no convolution; but each follows from the one below.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Band counts, double from, double to, Band result, Band scratch)
    {
        if (counts.Length == 0)
        {
            result.Reset(counts.Low, 0);
            return;
        }

        var odds = Odds(from, to);
        var success = 1 / (1 + odds);
        var failure = odds / (1 + odds);
        var highest = Between(from, to, counts.End - 1);
        Between(from, to, counts.Low).WriteTo(scratch);

        // The increments run from `least` up; those of the present count are row[first..end].
        var least = scratch.Low;
        var first = 0;
        var end = scratch.Length;
        var width = Math.Max(end, (int)(highest.Mean + (1.05 * highest.Reach) - least) + 4);
        var row = scratch.Widen(width + Vector<double>.Count);
        var sums = result.Reset(counts.Low + least, counts.Length + row.Length);
        sums.Clear();

        var mass = counts.Mass;
        for (var i = 0; i < mass.Length; i++)
        {
            // P(k | size + 1) = P(k | size) × success × (size + k) / size.
            var size = _a + counts.Low + i;
            var weight = new Vector<double>(mass[i]);
            var scale = new Vector<double>(success / size);
            var sizePlusK = new Vector<double>(size + least + first) + Vector<double>.Indices;
            for (var k = first; k < end; k += Vector<double>.Count)
            {
                var terms = Vector.LoadUnsafe(ref row[k]);
                Vector.MultiplyAddEstimate(weight, terms, Vector.LoadUnsafe(ref sums[i + k])).StoreUnsafe(ref sums[i + k]);
                (terms * (scale * sizePlusK)).StoreUnsafe(ref row[k]);
                sizePlusK += new Vector<double>(Vector<double>.Count);
            }

            for (; end < width; end++)
            {
                var term = row[end - 1] * failure * (size + least + end) / (least + end);
                if (term < Band.Negligible / 16)
                {
                    break;
                }

                row[end] = term;
            }

            while (first < end - 1 && row[first] < Band.Negligible / width)
            {
                first++;
            }
        }

        result.DropFrom(result.Low + counts.Length + end - 1);
    }

    /// <summary>The chance of <paramref name="threshold"/> or more at a time too distant for <see cref="Advance"/>.</summary>
    /// <remarks>
    /// Getting from c to n means that fewer than a + c of a + n - 1 trials succeed, so one binomial serves every c.
    /// </remarks>
    public double Tail(Band counts, double from, double to, long threshold, Band scratch)
    {
        Increment.Binomial(_a + Math.Max(threshold, 1) - 1, 1 / Odds(from, to)).WriteTo(scratch);
        var successes = scratch.Mass;
        var tail = 0.0;
        var fewer = 0.0;
        var next = 0;
        for (var i = 0; i < counts.Length; i++)
        {
            while (next < successes.Length && scratch.Low + next < _a + counts.Low + i)
            {
                fewer += successes[next++];
            }

            tail += counts.Mass[i] * (counts.Low + i >= threshold ? 1 : fewer);
        }

        return tail;
    }

    private double Odds(double from, double to) => Rr * (to - from) / (h + (Rr * from));
}
