using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>One source's entries in period order. Its total is the latest running total plus the periods after it.</summary>
public sealed class Series
{
    private readonly int _runningTotals;

    private Series(ImmutableList<Entry> entries, int runningTotals, Counts total)
    {
        Entries = entries;
        _runningTotals = runningTotals;
        Total = total;
    }

    public static Series Empty { get; } = Of([]);

    public ImmutableList<Entry> Entries { get; }

    public Counts Total { get; }

    internal static Series Of(ImmutableList<Entry> inPeriodOrder) =>
        new(inPeriodOrder, inPeriodOrder.Count(entry => entry.IsRunningTotal), SumOfFirst(inPeriodOrder, inPeriodOrder.Count));

    public Entry? Find(Period period) => IndexOf(period) is >= 0 and var index ? Entries[index] : null;

    /// <summary>The total of the periods before <paramref name="period"/>.</summary>
    internal Counts Before(Period period) => SumOfFirst(Entries, CountBefore(period));

    /// <summary>What the entry's own period adds, in whichever form it was sent.</summary>
    internal Counts Own(Entry entry) => entry.IsRunningTotal ? entry.Counts - Before(entry.Period) : entry.Counts;

    /// <summary>An entry of this series, as a running total or as its period's own counts.</summary>
    internal Entry InForm(Entry entry, bool runningTotal, Exposure? exposure)
    {
        if (entry.IsRunningTotal == runningTotal)
        {
            return entry;
        }

        var counts = runningTotal ? Before(entry.Period) + entry.Counts : Own(entry);
        return new(entry.Period, counts, runningTotal, exposure, entry.ExtractedAt);
    }

    internal IEnumerable<Entry> Between(Period from, Period through)
    {
        for (var index = CountBefore(from); index < Entries.Count && Entries[index].Period <= through; index++)
        {
            yield return Entries[index];
        }
    }

    /// <summary>The entries from <paramref name="period"/> on.</summary>
    internal IEnumerable<Entry> From(Period period) => Entries.IsEmpty ? [] : Between(period, Entries[^1].Period);

    /// <summary>The entries before <paramref name="period"/>, latest first.</summary>
    internal IEnumerable<Entry> Earlier(Period period)
    {
        for (var index = CountBefore(period) - 1; index >= 0; index--)
        {
            yield return Entries[index];
        }
    }

    /// <summary>What a report would do to this series. Null if it only repeats what is known.</summary>
    /// <param name="entry">The report.</param>
    /// <param name="known">What <see cref="Find"/> gives for its period.</param>
    internal ReportEffect? EffectOf(Entry entry, Entry? known)
    {
        if (known is null)
        {
            return ReportEffect.Added;
        }

        if (!Repeats(entry, known))
        {
            return entry.ExtractedAt < known.ExtractedAt ? ReportEffect.Stale : ReportEffect.Revised;
        }

        return entry.ExtractedAt > (known.ExtractedAt ?? DateTimeOffset.MinValue) ? ReportEffect.Confirmed : null;
    }

    /// <summary>Counts whose difference is the change that an entry would make in the total.</summary>
    internal (Counts Added, Counts Taken) ChangeBy(Entry entry)
    {
        var index = IndexOf(entry.Period);
        if (AddsOnlyItself(entry, index))
        {
            return (entry.Counts, index >= 0 ? Entries[index].Counts : default);
        }

        return (With(entry).Series.Total, Total);
    }

    /// <returns>The new series, and counts whose difference is the change in its total.</returns>
    internal (Series Series, Counts Added, Counts Taken) With(Entry entry)
    {
        var index = IndexOf(entry.Period);
        var replaced = index >= 0 ? Entries[index] : null;
        var entries = replaced is null ? Entries.Insert(~index, entry) : Entries.SetItem(index, entry);
        var runningTotals = _runningTotals + (entry.IsRunningTotal ? 1 : 0) - (replaced is { IsRunningTotal: true } ? 1 : 0);
        if (AddsOnlyItself(entry, index))
        {
            var taken = replaced?.Counts ?? default;
            return (new(entries, runningTotals, Total + entry.Counts - taken), entry.Counts, taken);
        }

        var total = SumOfFirst(entries, entries.Count);
        return (new(entries, runningTotals, total), total, Total);
    }

    /// <summary>The same totals, with one running total in place of the entries up to <paramref name="through"/>.</summary>
    internal Series SumUp(Period through, Func<Entry, decimal?> followedDoses)
    {
        var old = Entries.Count(entry => entry.Period <= through);
        if (old == 0)
        {
            return this;
        }

        var doses = Exposure.OnlyDoses(AmountOfFirst(old, KnownDoses));
        var exposure = doses is null ? null : doses with { FollowedDoses = AmountOfFirst(old, followedDoses) };
        var sum = new Entry(through, SumOfFirst(Entries, old), IsRunningTotal: true, exposure, null);
        return Of([sum, .. Entries.Skip(old)]);
    }

    /// <summary>The total of an amount that entries give as they give their counts. Null if one does not give it.</summary>
    internal decimal? Sum(Func<Entry, decimal?> amount) => AmountOfFirst(Entries.Count, amount);

    /// <summary>Null unless every report gives them.</summary>
    internal static decimal? DosesOf(IEnumerable<Series> all) =>
        all.Aggregate((decimal?)0, (sum, series) => sum is null ? null : sum + series.Sum(KnownDoses));

    private static Counts SumOfFirst(ImmutableList<Entry> entries, int count)
    {
        Counts sum = default;
        for (var index = count - 1; index >= 0; index--)
        {
            var entry = entries[index];
            sum += entry.Counts;
            if (entry.IsRunningTotal)
            {
                break;
            }
        }

        return sum;
    }

    private static decimal? KnownDoses(Entry entry) => entry.Exposure?.KnownDoses;

    private decimal? AmountOfFirst(int count, Func<Entry, decimal?> amount)
    {
        decimal? sum = 0;
        for (var index = count - 1; index >= 0 && sum is not null; index--)
        {
            var entry = Entries[index];
            sum += amount(entry);
            if (entry.IsRunningTotal)
            {
                break;
            }
        }

        return sum;
    }

    /// <summary>Whether an entry says what is known already, if need be in the other form of counting.</summary>
    private bool Repeats(Entry entry, Entry known) => (known.IsRunningTotal, entry.IsRunningTotal) switch
    {
        (false, true) => Before(entry.Period) + known.Counts == entry.Counts,
        (true, false) => Before(entry.Period) + entry.Counts == known.Counts,
        _ => entry.SaysTheSameAs(known),
    };

    /// <summary>Whether neither this entry nor a later one is a running total, which would take the place of others.</summary>
    private bool AddsOnlyItself(Entry entry, int index) =>
        !entry.IsRunningTotal && (_runningTotals == 0 || ~index == Entries.Count);

    private int CountBefore(Period period) => IndexOf(period) is var index && index >= 0 ? index : ~index;

    /// <returns>The period's place, or the complement of where it would go.</returns>
    private int IndexOf(Period period) => Entries.BinarySearch(item: null!, new SoughtPeriod(period));

    /// <summary>Compares entries with a period, so that a search needs no entry to stand for it.</summary>
    private sealed class SoughtPeriod(Period period) : IComparer<Entry>
    {
        public int Compare(Entry? x, Entry? y) => (x?.Period ?? period).CompareTo(y?.Period ?? period);
    }
}
