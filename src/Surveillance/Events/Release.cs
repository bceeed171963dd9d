namespace Sequential.Surveillance;

/// <summary>The release levels. Each feature names the first that understands it, and waits for no later one.</summary>
public static class Release
{
    public const int First = 1;

    /// <summary>Corrections, doses, labels, the further design options, parked messages and bound senders.</summary>
    public const int Second = 2;

    /// <summary>Cycles, control windows and the record of imports.</summary>
    public const int Third = 3;
}
