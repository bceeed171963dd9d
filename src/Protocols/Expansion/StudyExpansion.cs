using Sequential.Statistics;

namespace Sequential.Protocols;

/// <summary>Makes the registration of one study of a protocol.</summary>
internal sealed class StudyExpansion(Protocol protocol, ProtocolStudy study, BaselineSource baselines)
{
    private readonly StudySettings _settings = new(protocol, study);

    private bool IsHistorical => study.Comparator.Kind == ComparatorKind.Historical;

    public Outcome<SeasonStudy> Expand()
    {
        var expanded = Expand(_settings.ToRegistration());
        var refusal = expanded.IsRefused ? expanded.Refusal : Check(expanded.Value.Registration);
        return refusal is null ? expanded : refusal with { Problems = [.. refusal.Problems.Select(_settings.Locate)] };
    }

    private Outcome<SeasonStudy> Expand(Registration own)
    {
        var rates = FindRates(own);
        var hasOwnLimit = own.Design?.HasEnd() == true;

        // A binomial study needs rates only for a limit.
        if (rates is { IsRefused: true } && (IsHistorical || !hasOwnLimit))
        {
            return rates.Refusal;
        }

        var plan = rates?.Value is { } found && study.Product.PlannedDoses.Count > 0 ? DosePlan.Of(study, found) : null;
        if (plan is { IsRefused: true })
        {
            return plan.Refusal;
        }

        if (!hasOwnLimit && plan is null)
        {
            return NoLimit();
        }

        var dates = StudyDates.Of(protocol, study, own);
        var registration = IsHistorical ? Historical(own, rates?.Value, plan?.Value) : Controlled(own);
        var design = registration.Design ?? new();
        var limit = !hasOwnLimit && plan?.Value is { } doses ? PlannedLimit.Of(design, doses) : new(design.Limit, "the protocol");
        return new SeasonStudy(study, _settings)
        {
            Registration =
                StudyOptions.Overlay(Shared(dates), registration with { Design = design with { Limit = limit.Value } }),
            Plan = plan?.Value,
            LimitFollowsDoses = !hasOwnLimit,
            LimitSource = limit.Source,
            Dates = dates,
            Counted = IsHistorical ? rates?.Value?.Counted : null,
        };
    }

    private Outcome<OutcomeRates>? FindRates(Registration own)
    {
        if (IsHistorical)
        {
            return baselines.Of(study, own);
        }

        var historical = protocol.Historical ?? new() { Kind = ComparatorKind.Historical, Place = study.Comparator.Place };
        return baselines.Of(study, new StudySettings(protocol, study with { Comparator = historical }).ToRegistration());
    }

    /// <summary>What a study has unless a design says otherwise.</summary>
    private Registration Shared(StudyDates dates) => new()
    {
        Title = $"{study.Outcome.Label} after {study.Exposure} ({study.Comparator.Name})",
        Product = study.Product.Name,
        Outcome = study.Outcome.Name,
        Family = protocol.FamilyOf(study.Comparator),
        NegativeControl = study.Outcome.NegativeControl,
        Sites = protocol.Sites,
        LastDay = dates.LastDay,
        Design = new() { AllowShortLimit = true },
    };

    private Registration Historical(Registration own, OutcomeRates? rates, DosePlan? plan)
    {
        if (rates is null)
        {
            return own;
        }

        var design = own.Design ?? new();
        if (rates.Counted is { } counted && design.Model is null or Model.Conditional)
        {
            design = design with
            {
                Model = Model.Conditional,
                History = design.History ?? History.FixedPeriod,
                HistoricalEvents = design.HistoricalEvents ?? HistoricalEvents(counted, plan),
            };
        }

        return own with
        {
            BaselineRates = rates.ToBaselineRates(),
            RateUnit = rates.Unit.ToString(),
            RiskWindow = study.Outcome.RiskWindow.ToString(),
            Design = design,
        };
    }

    private static int HistoricalEvents(CountedBaseline counted, DosePlan? plan)
    {
        // A whole number, as with one stratum, must not be lost to rounding.
        const double Slack = 1 + 1e-9;
        var events = plan is { IsByStratum: true }
            ? Slack * counted.EffectiveEvents(plan.Strata.Select(stratum => (stratum.Stratum, stratum.Expected)))
            : counted.Events;
        return (int)Math.Clamp(Math.Floor(events), 1, int.MaxValue);
    }

    private Registration Controlled(Registration own)
    {
        var design = own.Design ?? new();
        var ratio = (double?)study.ControlWindow?.Days / study.Outcome.RiskWindow.Days;
        var binomial =
            own with { Design = design with { Model = design.Model ?? Model.Binomial, Ratio = design.Ratio ?? ratio } };

        // Concurrent counts are by calendar day, and both arms' records are equally late, so they wait for nothing.
        return study.Comparator.Kind == ComparatorKind.Concurrent
            ? binomial with { ReportingDelay = null }
            : binomial with { RiskWindow = study.Outcome.RiskWindow.ToString(), ControlWindow = study.ControlWindow?.ToString() };
    }

    private Refusal NoLimit() => Refusal.Invalid(
    [
        study.Product.PlannedDoses.Count == 0
            ? study.Product.Place.Problem("Its studies need a limit. Give planned_doses here, or a limit under design.")
            : study.Outcome.Place.Problem("Planned doses give a limit only with baseline rates, and this outcome has none. "
                + "Give the historical comparator rates, or give a limit under design."),
    ]);

    private Refusal? Check(Registration registration)
    {
        var design = RegistrationRules.Check(study.Name, registration);
        if (study.Comparator.Kind == ComparatorKind.Concurrent && design.Value is { Boundary: not Boundary.Spending })
        {
            return Refusal.Invalid([study.Comparator.Place.Problem(
                "Its ratio changes from day to day, so it needs a spending boundary. Give spending: wald under design.")]);
        }

        return design.Refusal;
    }
}
