using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Numerics;

/// <summary>
/// The probabilities of the consecutive counts from <see cref="Low"/>; all others are negligible. A band is a reusable
/// buffer, so that a solve allocates almost nothing.
/// </summary>
internal sealed class Band
{
    /// <summary>Probabilities below this are dropped.</summary>
    public const double Negligible = 1e-19;

    /// <summary>Spare room at both ends, so that vector loops need no special case there.</summary>
    public const int Margin = 64;

    private double[] _buffer = [];
    private int _start;

    public long Low { get; private set; }

    public int Length { get; private set; }

    /// <summary>The first count above the band.</summary>
    public long End => Low + Length;

    public Span<double> Mass => new(_buffer, _start, Length);

    /// <summary>Where every path starts.</summary>
    public static Band AtZero() => Of(0, [1]);

    public static Band Of(long low, ReadOnlySpan<double> mass)
    {
        var band = new Band();
        mass.CopyTo(band.Reset(low, mass.Length));
        return band;
    }

    /// <summary>Makes room for new contents, which the caller must write in full.</summary>
    public Span<double> Reset(long low, int length)
    {
        if (_buffer.Length < length + (2 * Margin))
        {
            _buffer = new double[Math.Max(length + (2 * Margin), _buffer.Length * 3 / 2)];
        }

        _start = Margin;
        Low = low;
        Length = length;
        return Mass;
    }

    /// <summary>Appends zeros up to <paramref name="length"/>.</summary>
    public Span<double> Widen(int length)
    {
        var old = Mass;
        var wider = Reset(Low, length);
        old.CopyTo(wider);
        wider[old.Length..].Clear();
        return wider;
    }

    /// <summary>The mass with <paramref name="width"/> (at most the margin) scratch places on each side.</summary>
    public Span<double> WithMargins(int width) => new(_buffer, _start - width, Length + (2 * width));

    /// <summary>The probability of <paramref name="count"/> or more, summed from the smallest terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double MassFrom(long count)
    {
        var tail = Mass[IndexOf(count)..];
        var sum = 0.0;
        for (var i = tail.Length - 1; i >= 0; i--)
        {
            sum += tail[i];
        }

        return sum;
    }

    /// <summary>The probability of fewer than <paramref name="count"/>, summed from the smallest terms.</summary>
    public double MassBelow(long count)
    {
        var sum = 0.0;
        foreach (var term in Mass[..IndexOf(count)])
        {
            sum += term;
        }

        return sum;
    }

    public double At(long count) => count >= Low && count < End ? Mass[(int)(count - Low)] : 0;

    public void DropFrom(long count) => Length = IndexOf(count);

    public void DropBelow(long count)
    {
        var dropped = IndexOf(count);
        _start += dropped;
        Low += dropped;
        Length -= dropped;
    }

    public void MoveBelow(long count, Band destination)
    {
        var moved = Mass[..IndexOf(count)];
        moved.CopyTo(destination.Reset(Low, moved.Length));
        DropBelow(count);
    }

    /// <summary>Drops the negligible counts at both ends.</summary>
    public void Trim()
    {
        var mass = Mass;
        int first = 0;
        int end = mass.Length;
        while (first < end && mass[first] < Negligible)
        {
            first++;
        }

        while (end > first && mass[end - 1] < Negligible)
        {
            end--;
        }

        Length = end;
        DropBelow(Low + first);
    }

    public void SetToSum(Band a, Band b)
    {
        if (a.Length < b.Length)
        {
            (a, b) = (b, a);
        }

        var low = b.Length == 0 ? a.Low : Math.Min(a.Low, b.Low);
        var end = b.Length == 0 ? a.End : Math.Max(a.End, b.End);
        var sum = Reset(low, (int)(end - low));
        sum.Clear();
        a.Mass.CopyTo(sum[IndexOf(a.Low)..]);
        Add(b.Mass, sum[IndexOf(b.Low)..]);
    }

    private static void Add(Span<double> terms, Span<double> sum)
    {
        var i = 0;
        for (; i <= terms.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref sum[i]) + Vector.LoadUnsafe(ref terms[i])).StoreUnsafe(ref sum[i]);
        }

        for (; i < terms.Length; i++)
        {
            sum[i] += terms[i];
        }
    }

    private int IndexOf(long count) => (int)(Math.Clamp(count, Low, End) - Low);
}
