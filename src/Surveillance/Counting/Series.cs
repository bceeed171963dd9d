using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>One source's entries in period order. Its total is the latest running total plus the periods after it.</summary>
internal sealed class Series
{
    private readonly BlockList<Entry> _entries;
    private readonly int _runningTotals;

    // It stands in for the two fields above.
    private readonly PackedEntries? _packed;

    private Series(BlockList<Entry> entries, int runningTotals, Counts total) =>
        (_entries, _runningTotals, Total) = (entries, runningTotals, total);

    private Series(PackedEntries packed, Counts total) => (_packed, Total) = (packed, total);

    public static Series Empty { get; } = new(BlockList<Entry>.Empty, 0, default);

    public BlockList<Entry> Entries => _packed?.Unpacked.Entries ?? _entries;

    public Counts Total { get; }

    /// <param name="inPeriodOrder">The series takes this array over.</param>
    public static Series Of(Entry[] inPeriodOrder)
    {
        var entries = BlockList<Entry>.Of(inPeriodOrder);
        return new(entries, inPeriodOrder.Count(entry => entry.IsRunningTotal), SumOfFirst(entries, entries.Count));
    }

    public static Series Read(BinaryReader reader) => new(PackedEntries.Read(reader), Counts.Read(reader));

    public void Write(BinaryWriter writer)
    {
        PackedEntries.Write(writer, Entries);
        Total.Write(writer);
    }

    public Entry? Find(Period period) =>
        !(period > _packed?.Last) && IndexOf(period) is >= 0 and var index ? Entries[index] : null;

    /// <summary>The total of the periods before <paramref name="period"/>.</summary>
    public Counts Before(Period period) => SumOfFirst(Entries, IndexOf(period) is var index && index >= 0 ? index : ~index);

    /// <summary>Whether <paramref name="entry"/> says what is known already, if need be in the other form of counting.</summary>
    public bool Holds(Entry entry) => Find(entry.Period) is { } known && (known.IsRunningTotal, entry.IsRunningTotal) switch
    {
        (false, true) => Before(entry.Period) + known.Counts == entry.Counts,
        (true, false) => Before(entry.Period) + entry.Counts == known.Counts,
        _ => known.Counts == entry.Counts && known.Exposure == entry.Exposure,
    };

    public Series With(Entry entry)
    {
        if (_packed is not null)
        {
            return _packed.TryAdd(entry) is { } longer
                ? new(longer, entry.IsRunningTotal ? entry.Counts : Total + entry.Counts)
                : _packed.Unpacked.With(entry);
        }

        var index = IndexOf(entry.Period);
        var replaced = index >= 0 ? Entries[index] : null;
        var entries = replaced is null ? Entries.Insert(~index, entry) : Entries.SetItem(index, entry);
        var total = !entry.IsRunningTotal && (_runningTotals == 0 || ~index == Entries.Count)
            ? Total + entry.Counts - (replaced?.Counts ?? default)
            : SumOfFirst(entries, entries.Count);
        return new(
            entries, _runningTotals + (entry.IsRunningTotal ? 1 : 0) - (replaced is { IsRunningTotal: true } ? 1 : 0), total);
    }

    /// <summary>The same totals, with one running total in place of the entries up to <paramref name="through"/>.</summary>
    public Series SumUp(Period through) => Entries.Count(entry => entry.Period <= through) is > 0 and var old
        ? Of([new(through, SumOfFirst(Entries, old), IsRunningTotal: true, null, null), .. Entries.Skip(old)])
        : this;

    private static Counts SumOfFirst(BlockList<Entry> entries, int count)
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

    private int IndexOf(Period period) => Entries.BinarySearch(period, entry => entry.Period);
}
