namespace Sequential.Surveillance;

/// <summary>Reads the explanation of the signal that stands off a study's history.</summary>
public static class Explanations
{
    /// <param name="history">The study's history.</param>
    /// <param name="request">The figures to give the study, besides those that its history allows.</param>
    public static Outcome<Explanation> Of(StudyHistory history, FigureRequest request)
    {
        var study = history.State.ToStudy();
        var steps = history.Steps;
        var signalled = steps.TakeWhile(step => step.After.Signal is null).Count();
        if (signalled == steps.Count || history.Log.Signals is not [.., var signal])
        {
            return Refusal.Conflict("study", $"Study {Text.Quote(study.Name)} has no signal to explain. {study.Standing()}");
        }

        var then = steps[signalled].After;
        var cause = steps.Take(signalled).Last(step => step.Fact is not (LookTaken or SignalReassessed));
        var reports = new SignalReports(steps, signalled);
        List<Counts> totals = [.. steps.Where(step => step.Fact is LookTaken).Select(step => step.After.Counted.Total)];
        return new Explanation
        {
            Study = Readings.Fill(study, request with { State = history.State }),
            Then = Readings.Fill(then.ToStudy(), new() { State = then, Solver = request.Solver, WithPValue = false }),
            Signal = signal,
            Look = then.Signal!,
            TippingPoint = TippingPoint.Of(history.State, totals, request.Solver.CancellationToken),
            Registered = Stamp.Of(steps[0].Cause),
            Cause = Stamp.Of(cause.Cause),
            Forced = cause.Fact is not ReportsReceived,
            Sites = reports.BySite(),
            SiteChecks = SiteChecks.Of(then),
            SiteChecksToday = SiteChecks.Of(history.State),
            Reports = reports.Counted,
            Held = reports.Held,
            Stale = reports.Stale,
            Since = reports.Since,
            Reviews = ReviewsOf(signal, steps),
            Today = TodayOf(history.State, then.Signal!),
        };
    }

    /// <summary>Reviews from before it was raised were of a signal that has been retracted.</summary>
    private static List<RecordedReview> ReviewsOf(Signal signal, IEnumerable<HistoryStep> steps) =>
    [
        .. from step in steps
           let reviewed = step.Fact as SignalReviewed
           where reviewed is not null && step.Cause.Version > signal.Version
           select new RecordedReview(reviewed.Status, reviewed.Note, Stamp.Of(step.Cause)),
    ];

    private static Today TodayOf(StudyState state, Look signal)
    {
        if (OnTimeReplay.Signal(state) is not { } look)
        {
            return new(Signals: false, Holds: false, null, null);
        }

        var holds = look.Direction == signal.Direction && Period.Parse(look.Period) <= Period.Parse(signal.Period);
        return new(Signals: true, holds, look.Period, look);
    }
}
