namespace Sequential.Grains;

/// <summary>Gives listed studies their p-values, which are never stored, so that no commit waits for one.</summary>
public sealed class StudyPValues(StudyQueries queries) : IDisposable
{
    /// <summary>A few milliseconds' worth. More is done off the request's thread.</summary>
    private const double QuickWork = 10_000;

    private readonly SolverThreads _threads = new(queueLimit: 1_000);

    public async Task<Outcome<List<Study>>> FillAsync(IEnumerable<Study> listed, CancellationToken cancellation)
    {
        var studies = await listed.ToAsyncEnumerable().Select(queries.CompleteAsync).ToListAsync(cancellation);
        return studies.Sum(PValues.WorkLeft) <= QuickWork
            ? studies.ConvertAll(study => study.WithPValue())
            : await _threads.RunAsync<List<Study>>(
                options => studies.ConvertAll(study => study.WithPValue(options)), cancellation);
    }

    public void Dispose() => _threads.Dispose();
}
