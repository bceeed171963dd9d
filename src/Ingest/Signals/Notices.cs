using System.Text.Json;

namespace Sequential.Ingest;

/// <summary>One message for a subscriber, and its place in its list.</summary>
internal sealed record Notice(Guid Id, byte[] Json, string Position);

/// <summary>A list that is relayed to subscribers. Retractions travel apart, so that nobody takes one for a signal.</summary>
/// <param name="Name">What it holds, for the log.</param>
/// <param name="Suffix">Ends the names of its channels.</param>
/// <param name="Exchange">Where the broker gets it.</param>
/// <param name="Positions">A query for the positions of all its items.</param>
/// <param name="NextAsync">The item after a position.</param>
internal sealed record Notices(
    string Name, string Suffix, string Exchange, string Positions,
    Func<SignalLists, long, CancellationToken, Task<Notice?>> NextAsync)
{
    public static Notices Signals { get; } = new(
        "signals", "", Topology.Signals,
        "select position from sequential.signals union all select signal_position from sequential.retractions",
        async (lists, after, stop) => Of(await lists.SignalsAsync(after, null, 1, stop), signal => signal.Id));

    public static Notices Retractions { get; } = new(
        "retractions", "-retractions", Topology.Retractions, "select position from sequential.retractions",
        async (lists, after, stop) => Of(await lists.RetractionsAsync(after, null, 1, stop), retraction => retraction.Id));

    private static Notice? Of<T>(Page<T> page, Func<T, Guid> id) => page is { Items: [var item], Next: { } next }
        ? new(id(item), JsonSerializer.SerializeToUtf8Bytes(item, SequentialJson.Options), next)
        : null;
}
