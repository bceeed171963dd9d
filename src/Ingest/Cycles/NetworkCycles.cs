using System.Collections.Concurrent;

namespace Sequential.Ingest;

/// <summary>What the release of a cycle in many studies did.</summary>
/// <param name="Studies">Each study in which a cycle was tested, in name order.</param>
public sealed record ReleasedCycle(IReadOnlyList<ReleasedStudy> Studies)
{
    /// <summary>The number of new signals.</summary>
    public int Signals => Studies.Count(study => study.Raises);
}

/// <summary>One study's part of such a release.</summary>
/// <param name="Study">Its name.</param>
/// <param name="Cycle">The last day of the latest cycle that was tested.</param>
/// <param name="After">Where it stands now.</param>
/// <param name="Raises">Whether it has a new signal.</param>
public sealed record ReleasedStudy(string Study, DateOnly? Cycle, Standing After, bool Raises);

/// <summary>Tests a waiting cycle in many studies, each in a commit of its own, without the sites that it waits for.</summary>
public sealed class NetworkCycles(StudyCommands commands, NetworkMembers members)
{
    /// <summary>Fewer would not share commits.</summary>
    private const int AtOnce = 32;

    private const int RefusalsShown = 100;

    /// <param name="period">A date or a week of the cycle. By default, the oldest that any of the studies waits for.</param>
    /// <param name="search">Only the studies with this in their name, title, product or outcome.</param>
    /// <param name="by">The analyst.</param>
    /// <param name="cancellation">Stops between studies.</param>
    public async Task<Outcome<ReleasedCycle>> ReleaseAsync(
        string? period, string? search, string by, CancellationToken cancellation) =>
        await ReleaseAmongAsync(await members.WaitingAsync(search, cancellation), period, by, cancellation);

    /// <summary>The same for the studies of one season.</summary>
    public async Task<Outcome<ReleasedCycle>> ReleaseAsync(
        Season season, string period, string by, CancellationToken cancellation)
    {
        var waiting = await members.WaitingAsync(season.Protocol.Name, cancellation);
        return await ReleaseAmongAsync(waiting.FindAll(study => season.Find(study.Name) is not null), period, by, cancellation);
    }

    private async Task<Outcome<ReleasedCycle>> ReleaseAmongAsync(
        List<WaitingStudy> waiting, string? period, string by, CancellationToken cancellation)
    {
        if (waiting.Count == 0)
        {
            return Refusal.Conflict("period", "No cycle is waiting for a site in any of these studies.");
        }

        // Every study is asked for the same cycle, so that a release which is cut off and run again goes no further.
        period ??= waiting.Min(study => study.Cycle.End).InWords();
        var released = new ConcurrentBag<ReleasedStudy>();
        var refusals = new ConcurrentQueue<Refusal>();
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellation };
        await Parallel.ForEachAsync(waiting.TakeWhile(_ => refusals.IsEmpty), parallel, async (study, _) =>
        {
            var outcome = await commands.ForceLookAsync(study.Name, period, by);
            if (outcome.Value is { } after)
            {
                released.Add(
                    new(study.Name, after.LastLook?.Cycle, Standing.Of(after), after.Signal is not null && !study.HasSignal));
            }
            else if (outcome.Refusal is { Kind: not RefusalKind.Conflict } refusal)
            {
                refusals.Enqueue(refusal);
            }
        });

        if (refusals.TryPeek(out var first))
        {
            var partly = new Problem("", $"It was released in {Wording.Count(released.Count, "study", "studies")}. "
                + $"To finish it, run it again for {Text.Quote(period)} once the cause is gone.");
            var problems = refusals.SelectMany(refusal => refusal.Problems).Distinct().Take(RefusalsShown);
            return first with { Problems = [.. problems, partly] };
        }

        if (released.IsEmpty)
        {
            return Refusal.Conflict("period", $"The cycle of {Text.Quote(period)} is not waiting in any of these studies.");
        }

        return new ReleasedCycle([.. released.OrderBy(study => study.Study, StringComparer.OrdinalIgnoreCase)]);
    }
}
