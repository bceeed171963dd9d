namespace Sequential.Statistics;

/// <summary>The strongest evidence of an excess that a study's looks have given, from which its p-value follows.</summary>
public static class Evidence
{
    /// <summary>The largest LLR among the looks that the design would test, a signal notwithstanding.</summary>
    /// <remarks>The first look past the limit is cut back to it, and later ones do not count.</remarks>
    /// <param name="design">A binomial study must have had the design's ratio throughout.</param>
    /// <param name="looks">Cumulative sizes, in the limit's units, and counts. Neither may fall.</param>
    public static double LargestLlr(Design design, IEnumerable<(double Size, long Count)> looks)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(looks);
        var process = CountProcess.UnderNull(design);
        var largest = 0.0;
        var last = (Size: 0.0, Count: 0L);
        foreach (var look in looks.TakeWhile(_ => last.Size < design.Limit))
        {
            ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(look.Size - last.Size, look.Count - last.Count), nameof(looks));
            last = look.Size > design.Limit ? (design.Limit, CountAtLimit(design, last, look)) : look;
            if (last.Size >= design.Delay && last.Count >= design.MinEvents)
            {
                largest = Math.Max(largest, process.Llr(last.Size, last.Count));
            }
        }

        return largest;
    }

    /// <summary>As <see cref="LargestLlr"/>, but the first look past the limit counts in full.</summary>
    /// <remarks>
    /// That look can signal, so its evidence must count. It is cut back only to the largest limit of its model.
    /// </remarks>
    /// <param name="design">A binomial study must have had the design's ratio throughout.</param>
    /// <param name="looks">Cumulative sizes, in the limit's units, and counts. Neither may fall.</param>
    public static StrongestLook Strongest(Design design, IEnumerable<(double Size, long Count)> looks)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(looks);
        var all = looks.ToList();
        var within = all.TakeWhile(look => look.Size <= design.Limit).ToList();
        var strongest = new StrongestLook(LargestLlr(design, within), design.Limit);
        if (within.Count == all.Count || within.Exists(look => look.Size == design.Limit))
        {
            return strongest;
        }

        var continuous = design.ContinuousUpperTail();
        var stretched = continuous.With(Math.Min(all[within.Count].Size, DesignRules.LargestLimit(continuous)));
        var llr = LargestLlr(stretched, all.Take(within.Count + 1));
        return llr > strongest.Llr ? new(llr, stretched.Limit) : strongest;
    }

    /// <summary>For binomial data whose ratio varies: the log likelihood ratio of a mixture of nine higher risks.</summary>
    /// <remarks>If L is its largest value so far, exp(-L) is a p-value that holds however often it is read.</remarks>
    public static double MixtureLlr(Design design, Sample sample, long cases)
    {
        ArgumentNullException.ThrowIfNull(design);
        Sample.Check(design, sample);
        var byRatio = sample.ByRatio ?? throw new ArgumentException("The design must be binomial.", nameof(design));
        var llrs = Enumerable.Range(-5, 9).Select(power => 1 + Math.ScaleB(1, power)).Select(excess => (cases * Math.Log(excess))
            + byRatio.Sum(one => one.Events * Math.Log((design.NullRr + one.Ratio) / ((excess * design.NullRr) + one.Ratio))))
            .ToList();
        var largest = llrs.Max();
        return largest + Math.Log(llrs.Average(llr => Math.Exp(llr - largest)));
    }

    /// <summary>
    /// For binomial data whose ratios are close: the LLR for an excess at the one ratio that expects as many cases.
    /// </summary>
    /// <remarks>At that ratio the count varies at least as much as it really does, so this errs on the safe side.</remarks>
    public static double PooledLlr(Design design, Sample sample, long cases)
    {
        Sample.Check(design, sample, cases);
        var byRatio = sample.ByRatio ?? throw new ArgumentException("The design must be binomial.", nameof(design));
        var expected = new MatchedEvents(byRatio).Mean(design.NullRr);
        return LogLikelihoodRatio.Binomial(cases, sample.Size - cases, expected / (sample.Size - expected));
    }

    /// <summary>The count's even share, lowered until it is no more surprising by the limit than the whole was later.</summary>
    internal static long CountAtLimit(Design design, (double Size, long Count) within, (double Size, long Count) past)
    {
        var process = CountProcess.UnderNull(design);
        var further = past.Count - within.Count;
        var share = (long)Math.Floor((further * (design.Limit - within.Size) / (past.Size - within.Size)) + 1e-9);
        var byLimit = process.Between(within.Size, design.Limit, within.Count);
        var seen = process.Between(within.Size, past.Size, within.Count).LogTail(further);
        return within.Count + CountSearch.Least(1, share, share, count => byLimit.LogTail(count) < seen - 1e-12) - 1;
    }
}
