namespace Sequential.Reads;

/// <summary>
/// Gives listed studies their p-values and other figures, which are never stored, so that no commit waits for one.
/// </summary>
public sealed class StudyReadings(StudyQueries queries, SolverThreads threads)
{
    /// <summary>A few milliseconds' worth. More is done off the request's thread.</summary>
    private const double QuickWork = 10_000;

    public async Task<Outcome<List<Study>>> FillAsync(IEnumerable<Study> listed, CancellationToken cancellation)
    {
        var studies = await listed.ToAsyncEnumerable().Select(queries.CompleteAsync).ToListAsync(cancellation);
        return studies.Sum(PValues.WorkLeft) <= QuickWork
            ? studies.ConvertAll(study => study.ForReading())
            : await threads.RunAsync<List<Study>>(
                Lane.Quick, options => studies.ConvertAll(study => study.ForReading(options)), cancellation);
    }

    /// <summary>One study with every figure, which takes its whole log.</summary>
    public async Task<Outcome<Study>> FiguresAsync(string study, AsOf asOf, double[] rrs, CancellationToken cancellation)
    {
        var state = Readings.Fault(rrs) ?? await queries.StateAsync(study, asOf, cancellation);
        return state.IsRefused
            ? state.Refusal
            : await threads.RunAsync<Study>(
                Lane.Quick, options => state.Value.WithFigures(rrs, options).WithPValue(options), cancellation);
    }
}
