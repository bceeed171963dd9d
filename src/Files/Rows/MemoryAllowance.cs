namespace Sequential.Files;

/// <summary>The memory that one file's rows may take on a server.</summary>
/// <param name="mostBytes">Past this, the file is refused.</param>
/// <param name="awaitRoom">Called once, when the file turns out to be large. It blocks until there is room for one.</param>
public sealed class MemoryAllowance(long mostBytes, Action awaitRoom)
{
    /// <summary>About 50,000 reports.</summary>
    private const long SmallBytes = 5 << 20;

    public static Refusal Exceeded { get; } = Refusal.TooLarge(
        "", "This server has too little memory for this file, so nothing was stored. Split it by study or by period.");

    public bool IsLarge { get; private set; }

    /// <param name="bytes">What the rows that were read so far take.</param>
    internal void Hold(long bytes)
    {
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
