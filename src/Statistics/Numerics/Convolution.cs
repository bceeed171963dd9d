using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Numerics;

/// <summary>The distribution of the sum of two independent counts. A solve spends most of its time here.</summary>
internal static class Convolution
{
    /// <remarks>
    /// Eight vectors of sums stay in registers while the shorter band slides past. Each sum takes its terms in the same order
    /// whatever the vector width, so processors with fused multiply-add agree to the last bit.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convolve(Band a, Band b, Band result)
    {
        if (a.Length < b.Length)
        {
            (a, b) = (b, a);
        }

        var length = result.Reset(a.Low + b.Low, b.Length == 0 ? 0 : a.Length + b.Length - 1).Length;
        var lanes = (nuint)Vector<double>.Count;
        var block = 8 * Vector<double>.Count;

        // A block reads up to its own width past either end of the longer band, and writes as far past the result.
        var longer = a.WithMargins(block);
        var sums = result.WithMargins(block);
        var shorter = b.Mass;
        for (var i = 0; i < block; i += Vector<double>.Count)
        {
            Vector<double>.Zero.StoreUnsafe(ref longer[i]);
            Vector<double>.Zero.StoreUnsafe(ref longer[longer.Length - block + i]);
        }

        for (var at = 0; at < length; at += block)
        {
            Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
            Vector<double> s4 = default, s5 = default, s6 = default, s7 = default;
            var end = Math.Min(shorter.Length, at + block);
            for (var k = Math.Max(0, at - a.Length + 1); k < end; k++)
            {
                var weight = new Vector<double>(shorter[k]);
                ref var terms = ref longer[block + at - k];
                s0 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms), s0);
                s1 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, lanes), s1);
                s2 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 2 * lanes), s2);
                s3 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 3 * lanes), s3);
                s4 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 4 * lanes), s4);
                s5 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 5 * lanes), s5);
                s6 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 6 * lanes), s6);
                s7 = Vector.MultiplyAddEstimate(weight, Vector.LoadUnsafe(ref terms, 7 * lanes), s7);
            }

            ref var target = ref sums[block + at];
            s0.StoreUnsafe(ref target);
            s1.StoreUnsafe(ref target, lanes);
            s2.StoreUnsafe(ref target, 2 * lanes);
            s3.StoreUnsafe(ref target, 3 * lanes);
            s4.StoreUnsafe(ref target, 4 * lanes);
            s5.StoreUnsafe(ref target, 5 * lanes);
            s6.StoreUnsafe(ref target, 6 * lanes);
            s7.StoreUnsafe(ref target, 7 * lanes);
        }
    }
}
