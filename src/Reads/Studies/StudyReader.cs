using Sequential.Statistics;

namespace Sequential.Reads;

/// <summary>Gives studies their figures by <see cref="Readings.Fill"/>, off the request's thread where that takes work.</summary>
public sealed class StudyReader(StudyQueries queries, SolverThreads threads, TimeProvider clock)
{
    /// <summary>A few milliseconds' worth, which is less than handing it to another thread costs under load.</summary>
    private const double TrivialWork = 10_000;

    /// <summary>Adds all that their listings are enough for.</summary>
    public async Task<Outcome<List<Study>>> FillAsync(IEnumerable<Study> listed, CancellationToken cancellation)
    {
        var studies = await listed.ToAsyncEnumerable().Select(queries.CompleteAsync).ToListAsync(cancellation);
        var request = new FigureRequest { Now = clock.GetUtcNow() };
        if (studies.Sum(PValues.WorkLeft) <= TrivialWork)
        {
            return Fill(new() { SingleThreaded = true, CancellationToken = cancellation });
        }

        var lane = studies.Where(study => PValues.WorkLeft(study) > 0).Max(study => Lanes.For(study.Design));
        return await threads.RunAsync<List<Study>>(lane, options => Fill(options), cancellation);

        List<Study> Fill(SolveOptions options) =>
            studies.ConvertAll(study => Readings.Fill(study, request with { Solver = options }));
    }

    public async Task<Outcome<Study>> StudyAsync(string study, AsOf asOf, CancellationToken cancellation)
    {
        var listed = await queries.StudyAsync(study, asOf, cancellation);
        return listed.IsRefused ? listed : (await FillAsync([listed.Value], cancellation)).Select(filled => filled[0]);
    }

    /// <summary>Fills the answer to a command. That command has been carried out, so this is never refused.</summary>
    public async Task<Study> AnswerAsync(Study recorded, CancellationToken cancellation)
    {
        var filled = await FillAsync([recorded], cancellation);
        return filled.Value?[0] ?? Readings.Fill(recorded, new() { WithPValue = false });
    }

    /// <summary>One study with every figure, which takes its whole log.</summary>
    public Task<Outcome<Study>> FiguresAsync(string study, AsOf asOf, double[] rrs, CancellationToken cancellation) =>
        FromHistoryAsync<Study>(
            study, asOf, rrs, (history, request) => Readings.Fill(history.State.ToStudy(), request), cancellation);

    /// <summary>The same with its looks, and with its place in its family if an assessment is given.</summary>
    public Task<Outcome<Study>> WithLooksAsync(string study, AsOf asOf, Assessment? assessment, CancellationToken cancellation) =>
        FromHistoryAsync<Study>(
            study,
            asOf,
            [],
            (history, request) =>
                Readings.Fill(history.State.ToStudy(), request with { Looks = history.Looks(), Assessment = assessment }),
            cancellation);

    /// <summary>Reads a study's log once, and folds it once on the solver's threads.</summary>
    /// <param name="study">The study's name.</param>
    /// <param name="asOf">How far to read.</param>
    /// <param name="rrs">Where to give its conditional power.</param>
    /// <param name="read">Is given the history, and the request for every figure that follows from it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public async Task<Outcome<T>> FromHistoryAsync<T>(
        string study, AsOf asOf, double[] rrs, Func<StudyHistory, FigureRequest, Outcome<T>> read, CancellationToken cancellation)
        where T : class
    {
        var events = FigureRequest.Fault(rrs) ?? await queries.EventsAsync(study, asOf, cancellation);
        if (events.IsRefused)
        {
            return events.Refusal;
        }

        try
        {
            var lane = events.Value[0].Read() is StudyRegistered registered ? Lanes.For(registered.Design) : Lane.Quick;
            return await threads.RunAsync(lane, options => Fold(events.Value, options), cancellation);
        }
        catch (UnreadableEventException unreadable)
        {
            return unreadable.ToRefusal();
        }

        Outcome<T> Fold(List<RecordedEvent> log, SolveOptions options)
        {
            var history = StudyHistory.Of(log, cancellation);
            return read(history, new() { State = history.State, Rrs = rrs, Now = clock.GetUtcNow(), Solver = options });
        }
    }
}
