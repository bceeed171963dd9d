namespace Sequential.Ingest;

/// <summary>Somewhere that signals, or else their retractions, are sent.</summary>
internal interface ISignalChannel : IAsyncDisposable
{
    Notices Carries { get; }

    /// <summary>Keys the channel's stored cursor, and labels its metric.</summary>
    string Name { get; }

    /// <summary>Tells one receiver from the next that the operator sets, without giving away its address.</summary>
    string Receiver { get; }

    /// <summary>The longest wait between two attempts.</summary>
    TimeSpan LongestWait { get; }

    /// <summary>Returns only once the receiver has taken the signal on. After an exception it may or may not have.</summary>
    /// <exception cref="PauseException">The receiver asks for a pause.</exception>
    Task SendAsync(string id, byte[] json, CancellationToken cancellation);
}

/// <param name="message">What the receiver said.</param>
/// <param name="length">How long no node may send to it. Null for ever.</param>
internal sealed class PauseException(string message, TimeSpan? length) : Exception(message)
{
    public TimeSpan? Length => length;
}
