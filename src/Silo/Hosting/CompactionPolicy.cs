namespace Sequential.Silo;

/// <summary>A compaction stops readers while it moves all that is alive, so it waits until that is little.</summary>
/// <remarks>The collector's own threshold takes no account of that. It is set high, as a last resort.</remarks>
internal sealed class CompactionPolicy
{
    private const int ManyVisitors = 1_000;
    private const int QuickToMove = 20_000;
    private const long ManyBytes = 75_000_000;

    private int _mostVisitors;
    private int _lastVisitors;

    /// <summary>Those that the last compaction could not close, which must not call for another.</summary>
    public long LastingGaps { get; set; }

    /// <param name="studies">How many are in memory.</param>
    /// <param name="visitors">How many of them are not residents.</param>
    /// <param name="gaps">The bytes between the objects of the old generation.</param>
    /// <returns>The kind of compaction that is due now, if any.</returns>
    public GCCollectionMode? Next(int studies, int visitors, long gaps)
    {
        // Those that just left are held until their checkpoints are stored.
        var settled = _lastVisitors - visitors < ManyVisitors;
        (_mostVisitors, _lastVisitors) = (Math.Max(_mostVisitors, visitors), visitors);

        // An idle node allocates too little to start a collection, so next week's would be loaded beside last week's remains.
        if (settled && _mostVisitors >= ManyVisitors && visitors <= _mostVisitors / 10)
        {
            _mostVisitors = visitors;
            return GCCollectionMode.Aggressive;
        }

        // Each week leaves gaps between the studies that the collector does not fill. The pages are kept for the next.
        return settled && studies <= QuickToMove && gaps - LastingGaps >= ManyBytes ? GCCollectionMode.Forced : null;
    }
}
