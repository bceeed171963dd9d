namespace Sequential.Files;

/// <summary>The memory that the rows of one import's files may take on a server.</summary>
/// <param name="mostBytes">Past this, the file is refused.</param>
/// <param name="awaitRoom">Called once, when the file turns out to be large. It blocks until there is room for one.</param>
public sealed class MemoryAllowance(long mostBytes, Action awaitRoom)
{
    /// <summary>About 50,000 reports.</summary>
    private const long SmallBytes = 5 << 20;

    private long _kept;

    public static Refusal Exceeded { get; } = Refusal.TooLarge(
        "", "This server has too little memory for this file, so nothing was stored. Split it by study or by period.");

    public bool IsLarge { get; private set; }

    /// <summary>Adds what stays in memory until the import ends, such as a file that has been read.</summary>
    /// <returns>A refusal if there is no room for it.</returns>
    public Refusal? Keep(long bytes)
    {
        _kept += bytes;
        return _kept > mostBytes ? Exceeded : null;
    }

    /// <param name="rows">What the rows take that were read so far from the present file.</param>
    internal void Hold(long rows)
    {
        var bytes = _kept + rows;
        if (bytes > mostBytes)
        {
            throw new FileRefusedException(Exceeded);
        }

        if (bytes > SmallBytes && !IsLarge)
        {
            awaitRoom();
            IsLarge = true;
        }
    }
}
