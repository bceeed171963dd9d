using System.Collections.Immutable;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Folds events into state. It only adds up: every decision is taken from the event, never made again.</summary>
internal static class Evolution
{
    /// <exception cref="InvalidDataException">The event cannot follow the ones before it.</exception>
    public static StudyState Evolve(this StudyState? state, StudyEvent fact) => (state, fact) switch
    {
        (null, StudyRegistered registered) => Start(registered),
        (null, _) or (_, StudyRegistered) => throw new InvalidDataException("A study's first event, and no other, registers it."),
        (_, ReportsReceived received) => Intake.Load(state, received),
        (_, HistoryCorrected correction) => Replay.Apply(state, correction),
        _ => Remember(Apply(state, fact) with { Version = state.Version + 1 }, fact),
    };

    private static StudyState Remember(StudyState state, StudyEvent fact) =>
        state.Inputs is { } inputs ? state with { Inputs = inputs.After(fact, state) } : state;

    private static StudyState Apply(StudyState state, StudyEvent fact) => fact switch
    {
        StudyDescribed described => Describe(state, described),
        LookForced or CycleReleased => state,
        LookTaken taken => Record(Tallies.Count(state, [.. taken.Counted.Select(Period.Parse)], taken.Look.Cycle), taken.Look),
        SignalReassessed reassessed => state with { SignalHolds = reassessed.Holds },
        SignalReviewed reviewed => state with { Review = new() { Status = reviewed.Status, Note = reviewed.Note } },
        SupplementReceived received => state with { Supplement = state.Supplement.After(received) },
        StudyClosed closed => state with { ClosedReason = closed.Reason },
        LimitAmended amended => LimitRules.Apply(state, amended),
        SitesAmended amended => Amend(state, amended),
        ExtractionsAccepted accepted => AcceptanceRules.Apply(state, accepted),
        SiteNeverCounted never => state with { LeftOut = state.LeftOut.SetItem(never.Site, never.From) },
        _ => throw new InvalidDataException($"No rule applies {fact.GetType().Name}."),
    };

    private static StudyState Describe(StudyState state, StudyDescribed next)
    {
        var relabels = (next.Family, next.NegativeControl) != (state.Description.Family, state.Description.NegativeControl);
        var hadData = !state.Received.Sources.IsEmpty || !state.Withdrawn.IsEmpty;
        return state with { Description = next, LabelledAfterData = state.LabelledAfterData || (relabels && hadData) };
    }

    private static StudyState Amend(StudyState state, SitesAmended amended)
    {
        Period? from = amended.From is { } period ? Period.Parse(period) : null;
        state = state with { Corrections = state.Corrections.Add(CorrectionWording.Of(amended, state.Version + 1)) };
        return state.WithWaits(
        [
            .. amended.Added.Select(site => new Wait(Name.Parse(site), IsAwaited: true, from)),
            .. amended.Dropped.Select(site => new Wait(Name.Parse(site), IsAwaited: false, from)),
        ]);
    }

    private static StudyState Start(StudyRegistered registered)
    {
        if (registered.Rules is not (null or Release.Third))
        {
            throw new InvalidDataException("The study follows the rules of a later release.");
        }

        var design = registered.Design.ToDesign();
        var sites = registered.Sites.Select(Name.Parse).ToImmutableArray();
        var rates = registered.BaselineRates.ToImmutableDictionary(rate => Source.Of(null, rate.Stratum), rate => rate.Rate);
        return new()
        {
            Registration = registered,
            Design = design,
            Description = new(registered.Title, registered.Product, registered.Outcome)
            {
                Family = registered.Family,
                NegativeControl = registered.NegativeControl,
            },
            ListedSites = sites,
            Sites = [.. sites],
            Strata = [.. rates.Keys.Select(source => source.Stratum).OfType<Name>()],
            BaselineRates = rates,
            Rates = registered.BaselineRates,
            Basis = Basis.Of(registered.AsSent()) with { Rules = registered.Rules ?? Release.Second },
            Windows = SelfControl.Of(registered.AsSent()),
            Inputs = Inputs.None,
            Tests = new(SequentialTest.Start(design, registered.CriticalValue, registered.LowerCriticalValue)),
        };
    }

    private static StudyState Record(StudyState state, Look look)
    {
        var total = state.Counted.Total;
        if (look.Observed != total.Observed || look.Expected != total.Expected)
        {
            throw new InvalidDataException($"The totals of look {look.Number} are not the sum of the reports that it counts.");
        }

        var tested = look.Decision is not (Decision.Waiting or Decision.FollowUp);
        return state with
        {
            LastLook = look,
            Tests = tested ? state.Tests.After(total, state.Design.Model, look) : state.Tests,
            Signal = look.Decision == Decision.Signal ? look : state.Signal,
            SignalHolds = look.Decision == Decision.Signal ? true : state.SignalHolds,
            LimitReached = state.LimitReached || look.Decision == Decision.LimitReached,
            OnTimeOutcome = look.Decision == Decision.LimitReached ? new(Period.Parse(look.Period)) : state.OnTimeOutcome,
        };
    }
}
