using System.Collections.Concurrent;

namespace Sequential.Ingest;

internal delegate Task<Outcome<Corrected>> CorrectStudy<in T>(string study, T request, string by, bool dryRun);

/// <summary>One correction of many studies. One study's fault does not keep the others from being put right.</summary>
/// <param name="studies">Each study, with what to ask of it.</param>
/// <param name="correct">Asks it.</param>
/// <param name="largestLog">The stored bytes of the longest of their logs.</param>
internal sealed class NetworkCorrection<T>(List<(string Study, T Request)> studies, CorrectStudy<T> correct, long largestLog)
{
    /// <summary>Fewer would not share commits.</summary>
    private const int MostAtOnce = 32;

    private const int RefusalsShown = 100;

    /// <summary>Each study is replayed in memory, where its log takes up to 100 times the room that it has compressed.</summary>
    private int AtOnce => (int)Math.Clamp(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 400 / (largestLog + 1), 1, MostAtOnce);

    public async Task<Outcome<CorrectedStudies>> RunAsync(string stage, Correcting how, CancellationToken cancellation)
    {
        var results = new CorrectedStudy?[studies.Count];
        var refusals = new ConcurrentQueue<Refusal>();
        var done = 0;
        var isDown = false;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, studies.Count, parallel, async (index, _) =>
        {
            // An outage would fail all the rest.
            if (Volatile.Read(ref isDown))
            {
                return;
            }

            var (study, request) = studies[index];
            var outcome = await correct(study, request, how.By, how.DryRun);
            results[index] = outcome.Value is { } corrected ? CorrectedStudy.Of(corrected) : null;

            // A conflict says that there is nothing left to change.
            if (outcome.Refusal is { Kind: not RefusalKind.Conflict } refusal)
            {
                refusals.Enqueue(OfStudy(study, refusal));
                if (refusal.Kind == RefusalKind.Unavailable)
                {
                    Volatile.Write(ref isDown, true);
                }
            }

            how.Progress?.Report(new(stage, Interlocked.Increment(ref done), studies.Count));
        });
        return Answer([.. results.OfType<CorrectedStudy>()], [.. refusals], how.DryRun);
    }

    private static Refusal OfStudy(string study, Refusal refusal) => refusal with
    {
        Problems = [.. refusal.Problems.Select(one => one with { Message = $"Study {Text.Quote(study)}: {one.Message}" })],
    };

    private Outcome<CorrectedStudies> Answer(List<CorrectedStudy> changed, List<Refusal> refusals, bool dryRun)
    {
        if (refusals is [var first, ..])
        {
            List<Problem> problems = [.. refusals.Take(RefusalsShown).SelectMany(refusal => refusal.Problems)];
            if (!dryRun)
            {
                var others = Wording.Count(changed.Count, "other study was", "other studies were");
                problems.Add(new("", $"{others} corrected. Run it again to finish it, once the cause is gone."));
            }

            return first with { Problems = problems };
        }

        if (changed.Count == 0)
        {
            return Refusal.Conflict("", "This has been done already, in every study that it concerns.");
        }

        return new CorrectedStudies(dryRun, changed, studies.Count - changed.Count);
    }
}
