using System.Diagnostics;
using Sequential.Statistics;

namespace Sequential.Reads;

/// <summary>Works out one family's list in short turns on the solver's threads, so that other work gets in between.</summary>
internal sealed class FamilyAssessor(StudyQueries queries, SolverThreads threads)
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(100);

    public async Task<Outcome<Family>> AssessAsync(IEnumerable<Study> listed, CancellationToken cancellation)
    {
        var studies = await listed.ToAsyncEnumerable().Select(queries.CompleteAsync).ToListAsync(cancellation);
        var fitted = await threads.RunAsync<FamilyAssessment>(Lane.Quick, _ => new FamilyAssessment(studies), cancellation);
        if (fitted.IsRefused)
        {
            return fitted.Refusal;
        }

        var family = fitted.Value;
        List<RankedStudy> assessed = [];
        while (assessed.Count < family.Studies.Count)
        {
            var lane = LaneOf(family, assessed.Count);
            var turn = await threads.RunAsync<List<RankedStudy>>(
                lane, options => TakeTurn(family, assessed.Count, lane, options), cancellation);
            if (turn.IsRefused)
            {
                return turn.Refusal;
            }

            assessed.AddRange(turn.Value);
        }

        return family.Conclude(assessed);
    }

    private static Lane LaneOf(FamilyAssessment family, int index) => Lanes.For(family.Studies[index].Design);

    private static List<RankedStudy> TakeTurn(FamilyAssessment family, int first, Lane lane, SolveOptions options)
    {
        var started = Stopwatch.GetTimestamp();
        List<RankedStudy> assessed = [];
        for (var index = first; index < family.Studies.Count && LaneOf(family, index) == lane; index++)
        {
            assessed.Add(family.Assess(family.Studies[index], options));
            if (Stopwatch.GetElapsedTime(started) > Turn)
            {
                break;
            }
        }

        return assessed;
    }
}
