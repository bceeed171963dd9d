namespace Sequential.Grains;

/// <summary>
/// Bounds the studies in a node's memory, and their reports. To make room, the one that has been there longest leaves.
/// </summary>
/// <remarks>
/// Orleans sheds grains once for each full collection, which an import outruns. With that alone, 100,000 studies fill the heap,
/// and every reader waits a second while it is compacted. With this, loading them again makes their week half as long again.
/// </remarks>
internal sealed class Residents(int capacity)
{
    private static readonly DeactivationReason Crowded = new(DeactivationReasonCode.ApplicationRequested, "To make room.");

    /// <summary>A report takes about 200 bytes, so they take a quarter of the heap.</summary>
    private readonly long _mostReports = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 800;

    private readonly Lock _gate = new();
    private readonly LinkedList<Resident> _byArrival = [];
    private long _reports;

    /// <returns>Its place, to give up when it leaves.</returns>
    public LinkedListNode<Resident> Admit(IGrainContext study)
    {
        LinkedListNode<Resident> place;
        lock (_gate)
        {
            place = _byArrival.AddLast(new Resident(study, Reports: 0));
        }

        MakeRoom();
        return place;
    }

    /// <summary>Notes how many reports a study holds now.</summary>
    public void Weigh(LinkedListNode<Resident>? place, int reports)
    {
        lock (_gate)
        {
            if (place?.List is null)
            {
                return;
            }

            _reports += reports - place.Value.Reports;
            place.Value = place.Value with { Reports = reports };
        }

        MakeRoom();
    }

    public void Release(LinkedListNode<Resident>? place)
    {
        lock (_gate)
        {
            if (place?.List is not null)
            {
                _reports -= place.Value.Reports;
                _byArrival.Remove(place);
            }
        }
    }

    private void MakeRoom()
    {
        // It finishes the call that it is in, and Orleans passes those that wait to its next activation.
        while (NextToLeave() is { } study)
        {
            study.Deactivate(Crowded);
        }
    }

    private IGrainContext? NextToLeave()
    {
        lock (_gate)
        {
            var isCrowded = _byArrival.Count > capacity || (_reports > _mostReports && _byArrival.Count > 1);
            var oldest = isCrowded ? _byArrival.First : null;
            Release(oldest);
            return oldest?.Value.Study;
        }
    }

    public readonly record struct Resident(IGrainContext Study, int Reports);
}
