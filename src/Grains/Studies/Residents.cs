namespace Sequential.Grains;

/// <summary>Bounds the studies in a node's memory. To make room, the one that has been there longest leaves.</summary>
/// <remarks>
/// Orleans sheds grains once for each full collection, which an import outruns. With that alone, 100,000 studies fill the heap,
/// and every reader waits a second while it is compacted. With this, loading them again makes their week half as long again.
/// </remarks>
internal sealed class Residents(int capacity)
{
    private static readonly DeactivationReason Crowded = new(DeactivationReasonCode.ApplicationRequested, "To make room.");

    private readonly Lock _gate = new();
    private readonly LinkedList<IGrainContext> _byArrival = [];

    /// <returns>Its place, to give up when it leaves.</returns>
    public LinkedListNode<IGrainContext> Admit(IGrainContext study)
    {
        LinkedListNode<IGrainContext>? place, oldest;
        lock (_gate)
        {
            place = _byArrival.AddLast(study);
            oldest = _byArrival.Count > capacity ? _byArrival.First : null;
            Release(oldest);
        }

        // It finishes the call that it is in, and Orleans passes those that wait to its next activation.
        oldest?.Value.Deactivate(Crowded);
        return place;
    }

    public void Release(LinkedListNode<IGrainContext>? place)
    {
        lock (_gate)
        {
            place?.List?.Remove(place);
        }
    }
}
