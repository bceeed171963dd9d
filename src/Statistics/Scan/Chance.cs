using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sequential.Statistics.Scan;

/// <summary>
/// Random draws by SplitMix64. <see cref="Random"/> does not promise the same numbers from a seed on another version of .NET,
/// and a p-value must repeat.
/// </summary>
internal sealed class Chance
{
    private ulong _state;

    public static Chance SeededBy(IEnumerable<long> counts)
    {
        var chance = new Chance();
        foreach (var count in counts)
        {
            chance._state = chance.NextBits() ^ (ulong)count;
        }

        return chance;
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Uniform() => Math.ScaleB(NextBits() >> 11, -53);

    /// <summary>Puts each of some events on one of the days, all equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int events, Span<int> days)
    {
        if (days.Length == 1)
        {
            days[0] = events;
            return;
        }

        // Few events are quicker to place one at a time, and many to divide between the two halves.
        if (events <= 32 * days.Length)
        {
            days.Clear();
            for (var placed = 0; placed < events; placed++)
            {
                days[(int)(((NextBits() >> 16) * (ulong)days.Length) >> 48)]++;
            }

            return;
        }

        var half = days.Length / 2;
        var early = Binomial(events, (double)half / days.Length);
        Spread(early, days[..half]);
        Spread(events - early, days[half..]);
    }

    /// <summary>
    /// A trial succeeds if its uniform number is below the chance. Each binary digit settles that for about half of the trials
    /// that are left, so only coins are needed.
    /// </summary>
    private int Binomial(int trials, double chance)
    {
        var successes = 0;
        while (trials > 0 && chance > 0)
        {
            var zeros = Heads(trials);
            chance *= 2;
            if (chance >= 1)
            {
                successes += zeros;
                trials -= zeros;
                chance -= 1;
            }
            else
            {
                trials = zeros;
            }
        }

        return successes;
    }

    private int Heads(int coins)
    {
        var heads = 0;
        for (; coins >= 64; coins -= 64)
        {
            heads += BitOperations.PopCount(NextBits());
        }

        return heads + BitOperations.PopCount(NextBits() & ((1UL << coins) - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
