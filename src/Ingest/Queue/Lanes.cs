namespace Sequential.Ingest;

/// <summary>Messages in one lane keep their order. Each study has a lane, and so has each protocol.</summary>
/// <remarks>
/// A protocol's lane is its name and a slash, with which its studies' names all begin. It crosses their lanes: its messages keep
/// their order with those of each, while the studies' own go on side by side.
/// </remarks>
internal static class Lanes
{
    /// <summary>Messages that name neither share one.</summary>
    public static string Of(Submission? submission) =>
        submission is { Study: null, Protocol: { } protocol } ? OfStudy($"{protocol.Trim()}/") : OfStudy(submission?.Study);

    public static string OfStudy(string? study) => Name.OfStudy(study).Value?.Key ?? "";

    public static bool IsOfProtocol(string lane) => lane.EndsWith('/') && RootOf(lane) == lane;

    /// <summary>The lane of the protocol that a lane's study would belong to.</summary>
    public static string RootOf(string lane) => lane.IndexOf('/') is >= 0 and var slash ? lane[..(slash + 1)] : lane;

    /// <summary>Those of <paramref name="lanes"/> that a new message in <paramref name="lane"/> must not overtake.</summary>
    public static IEnumerable<string> Crossing(string lane, ICollection<string> lanes)
    {
        if (IsOfProtocol(lane))
        {
            return lanes.Where(other => other.StartsWith(lane, StringComparison.Ordinal));
        }

        return new[] { lane, RootOf(lane) }.Distinct().Where(lanes.Contains);
    }
}
