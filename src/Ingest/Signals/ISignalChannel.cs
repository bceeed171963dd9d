namespace Sequential.Ingest;

/// <summary>Somewhere that signals are sent.</summary>
internal interface ISignalChannel : IAsyncDisposable
{
    /// <summary>Keys the channel's stored cursor, and labels its metric.</summary>
    string Name { get; }

    /// <summary>The longest wait between two attempts.</summary>
    TimeSpan LongestWait { get; }

    /// <summary>Returns only once the receiver has taken the signal on. After an exception it may or may not have.</summary>
    Task SendAsync(string id, byte[] json, CancellationToken cancellation);
}
