using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>A look with the exact totals on which it was taken.</summary>
internal readonly record struct CountedLook(Look Look, Counts Total);

/// <summary>The looks that a correction's replay does not work out again, so that a new solver changes none of them.</summary>
/// <param name="InForce">The study's looks before the correction.</param>
/// <param name="Recorded">What a recorded correction found. Null while one is being decided.</param>
internal sealed record PastLooks(ImmutableList<CountedLook> InForce, Replayed? Recorded)
{
    public static InvalidDataException AreOthers() =>
        new("The recorded looks are not those that the remaining reports call for.");

    /// <returns>The look that <paramref name="twin"/> takes next, or null if it must be worked out.</returns>
    public Look? Next(StudyState twin, DueLook due, Counts total)
    {
        var taken = twin.LastLook?.Number ?? 0;
        if (Recorded is not null)
        {
            var recorded = taken < Recorded.Kept
                ? InForce.ElementAtOrDefault(taken).Look
                : Recorded.Looks.ElementAtOrDefault(taken - Recorded.Kept);
            return recorded?.Period == due.Period.ToString() ? recorded : throw AreOthers();
        }

        var stands = HasKeptAll(twin) && taken < InForce.Count && IsSame(InForce[taken], twin, due, total);
        return stands ? InForce[taken].Look : null;
    }

    /// <summary>How many of the first of <paramref name="looks"/> were kept as they were.</summary>
    public int KeptOf(IEnumerable<CountedLook> looks) =>
        looks.Zip(InForce).TakeWhile(pair => ReferenceEquals(pair.First.Look, pair.Second.Look)).Count();

    private static bool IsSame(CountedLook old, StudyState twin, DueLook due, Counts total) =>
        old.Total == total
        && old.Look.Period == due.Period.ToString()
        && old.Look.Cycle == due.Cycle
        && old.Look.Through == Tallies.Through(twin, due);

    // A look's threshold depends on every look before it, so none is kept after one that was not.
    private bool HasKeptAll(StudyState twin) =>
        twin.LastLook is not { } last || ReferenceEquals(last, InForce.ElementAtOrDefault(last.Number - 1).Look);
}
