using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What a study would have done under another design. It is never stored.</summary>
/// <param name="Study">The study under that design, with its looks.</param>
/// <param name="SignalAt">When the server would have raised its signal, if it has one.</param>
/// <param name="Actual">The study as it really stands.</param>
/// <param name="ActualSignalAt">When the server raised the real signal, if there is one.</param>
public sealed record WhatIfResult(Study Study, DateTimeOffset? SignalAt, Study Actual, DateTimeOffset? ActualSignalAt)
{
    /// <summary>Always true, so that a saved result cannot be taken for a real one.</summary>
    public bool WhatIf { get; init; } = true;

    public string Notice { get; init; } =
        "This is a what-if replay, not the study's record. A design chosen after seeing the data does not hold its alpha.";
}

/// <summary>Replays a study's history, submission by submission, under another design.</summary>
public static class WhatIf
{
    /// <summary>The study's design with <paramref name="changes"/>, less the options that then no longer apply.</summary>
    public static Outcome<Design> Design(StudyDesign actual, StudyDesign changes)
    {
        var (model, boundary, limit) =
            (changes.Model ?? actual.Model, changes.Boundary ?? actual.Boundary, changes.Limit ?? actual.Limit);
        if ((model == Model.Binomial) != (actual.Model == Model.Binomial))
        {
            return Refusal.Invalid(
                "model", "Cases and controls fit only the binomial model, and expected counts only the others.");
        }

        return new StudyDesign
        {
            Model = model,
            Boundary = boundary,
            Limit = limit,
            MinEvents = changes.MinEvents ?? actual.MinEvents,
            Delay = changes.Delay ?? actual.Delay,
            Alpha = changes.Alpha ?? actual.Alpha,
            NullRr = changes.NullRr ?? actual.NullRr,
            Ratio = changes.Ratio ?? actual.Ratio,
            Rho = changes.Rho ?? (boundary == actual.Boundary ? actual.Rho : null),
            HistoricalEvents = changes.HistoricalEvents ?? (model == actual.Model ? actual.HistoricalEvents : null),
            Dispersion = changes.Dispersion ?? (model == actual.Model ? actual.Dispersion : null),

            // A list of sizes adds up to its limit and fits no other. A size of 0 asks for continuous monitoring.
            GroupSizes = changes.GroupSizes is [0] ? null
                : changes.GroupSizes ?? (limit == actual.Limit || actual.GroupSizes is [_] ? actual.GroupSizes : null),
        }.Resolve();
    }

    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static Outcome<WhatIfResult> Replay(
        IReadOnlyList<RecordedEvent> events, Solution solution, CancellationToken cancellation)
    {
        var (history, state, signalAt) = (InForce.Of(events, cancellation), (StudyState?)null, (DateTimeOffset?)null);
        List<Look> looks = [];
        foreach (var (fact, cause) in history.Events)
        {
            cancellation.ThrowIfCancellationRequested();
            var decided = fact is StudyRegistered registered
                ? RegistrationRules.Decide(
                    null, registered.Study, registered.AsSent() with { Design = solution.Design }, solution)
                : Decide(state!, fact, history.Log.State.Registration.Design);
            if (decided.IsRefused)
            {
                return Refusal.Invalid(
                    "", $"This design cannot take event {cause.Version}: {decided.Refusal.Problems[0].Message}");
            }

            state = decided.Value.State.WithoutInputs();
            looks.AddRange(decided.Value.Looks);
            signalAt ??= state.Signal is null ? null : cause.At;
        }

        var real = history.Log.State.ToStudy().WithPValue();
        var study = state!.ToStudy().WithPValue() with { Looks = looks, Corrections = real.Corrections, Version = real.Version };
        return new WhatIfResult(study, signalAt, real, real.Signal is null ? null : history.Log.Signals[^1].At);
    }

    // Looks follow from the rest, and reviews belong to the real signal.
    private static Outcome<Change> Decide(StudyState state, StudyEvent fact, StudyDesign actual) => fact switch
    {
        ReportsReceived { Reports.Count: > 0 } received => SubmissionRules
            .DecidePart(state, received.Reports.SelectMany(report => AsSent(report, actual)), received)
            .Select(taken => LookRules.TakeDueLooks(Change.None(taken.State))),
        LookForced forced => AnalystRules.ForceLook(state, forced.Period),
        SitesAmended => LookRules.TakeDueLooks(Change.Of(state, fact)),
        StudyDescribed or StudyClosed => Change.Of(state, fact),
        _ => Change.None(state),
    };

    // The log fills in the design's ratio, which must give way to the new design's.
    private static IEnumerable<Report> AsSent(ReceivedReport report, StudyDesign actual) =>
        (report.Ratio == actual.Ratio ? report with { Ratio = null } : report).AsSent();
}
