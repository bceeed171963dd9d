using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What a study would have done under another design or baseline. It is never stored.</summary>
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

/// <summary>Replays a study's history, submission by submission, under another design or baseline.</summary>
public static class WhatIf
{
    /// <summary>The study's design with <paramref name="changes"/>, less the options that then no longer apply.</summary>
    public static Outcome<Design> Design(StudyDesign actual, StudyDesign changes)
    {
        var model = changes.Model ?? actual.Model;
        if ((model == Model.Binomial) != (actual.Model == Model.Binomial))
        {
            return Refusal.Invalid(
                "model", "Cases and controls fit only the binomial model, and expected counts only the others.");
        }

        var ofModel = model == actual.Model ? actual : new();
        var limit = changes.Limit ?? (changes.EventLimit is null ? actual.Limit : null);
        var eventLimit = changes.EventLimit ?? (changes.Limit is null ? ofModel.EventLimit : null);
        var tails = changes.Tails ?? (changes.HasOwnThresholds() ? null : actual.Tails);
        return (BoundaryOf(actual, changes) with
        {
            Model = model,
            Limit = eventLimit is null ? limit : changes.Limit,
            EventLimit = eventLimit,
            Tails = tails,
            LowerAlpha = changes.LowerAlpha ?? (tails == Tails.Two ? LowerAlphaAt(changes.Alpha, actual) : null),
            MinEvents = changes.MinEvents ?? (changes.Thresholds is null ? actual.MinEvents : null),
            Delay = changes.Delay ?? actual.Delay,
            Alpha = changes.Alpha ?? actual.Alpha,
            NullRr = changes.NullRr ?? actual.NullRr,
            Ratio = changes.Ratio ?? actual.Ratio,
            HistoricalEvents = changes.HistoricalEvents ?? ofModel.HistoricalEvents,
            History = changes.History ?? ofModel.History,
            Dispersion = changes.Dispersion ?? ofModel.Dispersion,
            GroupSizes = GroupSizesOf(actual, changes, limit),
        }).Resolve();
    }

    /// <summary>The design with which a study began or, if corrected rates have rescaled its limit, would have begun.</summary>
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot read.</exception>
    public static StudyDesign FirstDesign(IReadOnlyList<RecordedEvent> events)
    {
        var rescaled = events.Where(recorded => EventTypes.ByName.GetValueOrDefault(recorded.Type) == typeof(RatesAmended))
            .Select(recorded => ((RatesAmended)recorded.Read()).Rescaled)
            .LastOrDefault(design => design is not null);
        return rescaled?.Design
            ?? (events[0].Read() as StudyRegistered)?.Design
            ?? throw new UnreadableEventException(events[0], "it does not register the study.");
    }

    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static Outcome<WhatIfResult> Replay(
        IReadOnlyList<RecordedEvent> events, Solution solution, CancellationToken cancellation, Sensitivity? sensitivity = null)
    {
        var history = StudyHistory.Of(events, cancellation);
        var actual = history.Log.State;
        var other = sensitivity ?? new();
        if (other.Fault(actual) is { } fault)
        {
            return fault;
        }

        other = other.WithStrataNamed(actual);
        StudyState? state = null;
        DateTimeOffset? signalAt = null;
        List<Look> looks = [];
        foreach (var (_, fact, _, cause) in history.Steps)
        {
            cancellation.ThrowIfCancellationRequested();
            if (CommandFor(other.Apply(fact), actual, solution, other) is not { } command)
            {
                continue;
            }

            var decided = Decider.Decide(state, command);
            if (decided.IsRefused)
            {
                return Refusal.Invalid(
                    "", $"This design cannot take event {cause.Version}: {decided.Refusal.Problems[0].Message}");
            }

            state = decided.Value.Change.State.WithoutInputs();
            looks.AddRange(decided.Value.Change.Looks);
            signalAt ??= state.Signal is null ? null : cause.At;
        }

        var request = new FigureRequest { Solver = new() { SingleThreaded = true, CancellationToken = cancellation } };
        var real = Readings.Fill(actual.ToStudy(), request);
        var replayed = state!.ToStudy() with { Corrections = real.Corrections, Version = real.Version };
        var study = Readings.Fill(replayed, request with { State = state, Looks = looks });
        var result = new WhatIfResult(study, signalAt, real, real.Signal is null ? null : history.Log.Signals[^1].At);
        return other is { OnlyStrata: [], WithoutStrata: [] }
            ? result
            : result with { Notice = $"{result.Notice} {SubgroupWording.Caveat}" };
    }

    /// <summary>The lower tail keeps its share of a new alpha.</summary>
    private static double? LowerAlphaAt(double? alpha, StudyDesign actual) =>
        alpha is null ? actual.LowerAlpha : actual.LowerAlpha / actual.Alpha * alpha;

    /// <summary>A list of sizes adds up to its limit and fits no other. A size of 0 asks for continuous monitoring.</summary>
    private static IReadOnlyList<double>? GroupSizesOf(StudyDesign actual, StudyDesign changes, double? limit)
    {
        if (changes.GroupSizes is { } asked)
        {
            return asked is [0] ? null : asked;
        }

        return limit == actual.Limit || actual.GroupSizes is [_] ? actual.GroupSizes : null;
    }

    /// <summary>The options that set the thresholds. A new kind of boundary takes none of the old kind's.</summary>
    private static StudyDesign BoundaryOf(StudyDesign actual, StudyDesign changes)
    {
        var isNewKind = changes.Boundary is { } boundary && boundary != actual.Boundary;
        var hasNewShape = changes is not { Spending: null, SpendingTable: null, Thresholds: null, LowerThresholds: null };
        var kept = actual;
        if (isNewKind || hasNewShape)
        {
            kept = new();
        }
        else if (changes.Rho is not null)
        {
            kept = new() { Boundary = actual.Boundary };
        }

        return new()
        {
            Boundary = changes.Boundary ?? kept.Boundary,
            Rho = changes.Rho ?? kept.Rho,
            Spending = changes.Spending ?? kept.Spending,
            SpendingTable = changes.SpendingTable ?? kept.SpendingTable,
            Thresholds = changes.Thresholds ?? kept.Thresholds,
            LowerThresholds = changes.LowerThresholds ?? kept.LowerThresholds,
        };
    }

    // Looks follow from the rest. Reviews and onsets belong to the real signal and the real data.
    private static StudyCommand? CommandFor(StudyEvent fact, StudyState actual, Solution solution, Sensitivity other) =>
        fact switch
        {
            StudyRegistered registered => new RegisterStudy(
                registered.Study, other.Apply(registered.AsSent(), actual) with { Design = solution.Design }, solution)
            {
                ClusterLevel = actual.Rules,
            },
            ReportsReceived received => new ResubmitReports(
                received, [[.. received.Reports.Select(report => other.Apply(WithoutDesignRatio(report, actual)))]]),
            LimitAmended when solution.Design.Limit == actual.Registration.Design.Limit => new RepeatAction(fact),
            LookForced or CycleReleased or SitesAmended or SiteNeverCounted or StudyDescribed or StudyClosed =>
                new RepeatAction(fact),
            SupplementReceived { StratumParts: { } parts } => new RepeatAction(new SupplementReceived { StratumParts = parts }),
            _ => null,
        };

    // The log fills in the design's ratio, which must give way to the new design's.
    private static ReceivedReport WithoutDesignRatio(ReceivedReport report, StudyState actual) =>
        report.Ratio == actual.Registration.Design.Ratio ? report with { Ratio = null } : report;
}
