using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The design is fixed at registration; registering again can edit only the description.</summary>
public static class RegistrationRules
{
    private const string OnlyCalculators =
        "Only the calculators take a bias. A study's is fitted to its family's negative controls.";

    /// <summary>Finds every fault that needs neither a solve nor the study's state.</summary>
    public static Outcome<Design> Check(string? study, Registration registration)
    {
        var design = SelfControl.DesignOf(registration)?.Resolve()
            ?? Refusal.Invalid("limit", "A design with a limit is required.");
        List<Problem> problems =
        [
            .. Name.OfStudy(study).Refusal?.Problems ?? [],
            .. design.Refusal?.Within("design").Problems ?? [],
            .. DescriptionFaults("title", registration.Title),
            .. DescriptionFaults("product", registration.Product),
            .. DescriptionFaults("outcome", registration.Outcome),
            .. FamilyFaults(registration.Family),
            .. design.Value?.Bias is null ? [] : new[] { new Problem("design.biasMean", OnlyCalculators) },
            .. SiteFaults(registration.Sites ?? []),
            .. RateFaults(registration.BaselineRates ?? [], design.Value?.Model),
            .. Basis.Faults(registration, registration.Design?.Model),
            .. SelfControl.Faults(registration),
            .. TimingRules.Faults(registration),
            .. SupplementCheck.PpvFaults(registration.BaselinePpv),
        ];
        return problems.Count > 0 ? Refusal.Invalid(problems) : design;
    }

    /// <summary>Decides a registration whose design has been solved.</summary>
    internal static Outcome<Change> Register(StudyState? state, RegisterStudy command)
    {
        var (study, registration, solution) = command;
        if (Check(study, registration) is { IsRefused: true } refused)
        {
            return refused.Refusal;
        }

        // While a cluster is being upgraded, a study that asks for nothing new is registered under the earlier rules.
        var hasThirdRules = command.ClusterLevel >= Release.Third;
        var basis = Basis.Of(registration);
        var wanted = new StudyRegistered
        {
            Study = Name.Parse(study).Spelling,
            Title = Edit(state?.Description.Title, registration.Title),
            Product = Edit(state?.Description.Product, registration.Product),
            Outcome = Edit(state?.Description.Outcome, registration.Outcome),
            Family = Family(state?.Description.Family, registration.Family),
            NegativeControl = (registration.NegativeControl ?? state?.Description.NegativeControl) == true ? true : null,
            Sites = [.. (registration.Sites ?? []).Select(site => Name.Parse(site).Spelling)],
            BaselineRates = [.. (registration.BaselineRates ?? []).Select(Normalise)],
            RateUnit = basis.Unit?.ToString(),
            RiskWindow = basis.Window?.ToString(),
            ReportingDelay = basis.Delay?.ToString(),
            EventsBy = basis.IsByOnset ? EventsBy.Onset : null,
            ControlWindow = ControlWindow.Parse(registration.ControlWindow)?.ToString(),
            Rules = hasThirdRules ? Release.Third : null,
            Gate = hasThirdRules ? TimingRules.GateOf(registration) : null,
            Cycle = registration.Cycle,
            Deadline = registration.Deadline,
            LastDay = registration.LastDay,
            BaselinePpv = registration.BaselinePpv,
            Design = solution.Design,
            CriticalValue = solution.CriticalValue,
            LowerCriticalValue = solution.LowerCriticalValue,
            AttainedAlpha = solution.AttainedAlpha,
            SolverVersion = MaxSprt.SolverVersion,
        };
        var fresh = Change.Of(null, wanted);
        if (state is null)
        {
            return fresh;
        }

        List<Problem> conflicts = [.. Differences(state, fresh.State, registration).Select(difference => new Problem(
            difference.Field,
            $"Study {Text.Quote(state.Registration.Study)} is registered with {difference.Registered}, which "
            + (difference.Field is "sites" or "baselineRates"
                ? "only 'sequential studies amend' can change."
                : "cannot change. Register the new design under another name.")))];
        if (conflicts.Count > 0)
        {
            return new Refusal(RefusalKind.Conflict, conflicts);
        }

        return fresh.State.Description == state.Description ? Change.None(state) : Change.Of(state, fresh.State.Description);
    }

    private static IEnumerable<(string Field, string Registered)> Differences(
        StudyState state, StudyState wanted, Registration sent)
    {
        var had = state.Registration;
        var has = wanted.Registration;

        // After its limit was amended, both the original design and the one in force change nothing.
        var design = has.Design.Limit == had.Design.Limit ? had.Design : state.DesignInForce;
        foreach (var (field, value) in Meaning(design).Fields().Except(Meaning(has.Design).Fields()))
        {
            yield return ($"design.{field}", value is null ? $"no {field}" : $"{field} {value}");
        }

        (string Field, string? Registered, string? Sent)[] fixedOptions =
        [
            ("rateUnit", had.RateUnit, has.RateUnit),
            ("riskWindow", had.RiskWindow, has.RiskWindow),
            ("reportingDelay", had.ReportingDelay, has.ReportingDelay),
            ("eventsBy", (had.EventsBy ?? EventsBy.Dose).Word(), sent.EventsBy?.Word()),
            ("controlWindow", had.ControlWindow, has.ControlWindow),
            ("gate", (had.Gate ?? GateKind.Period).Word(), sent.Gate?.Word()),
            ("cycle", had.Cycle?.Word(), has.Cycle?.Word()),
            ("deadline", OptionTypes.Digits(had.Deadline), OptionTypes.Digits(has.Deadline)),
            ("baselinePpv", had.BaselinePpv?.ToString(CultureInfo.InvariantCulture),
                has.BaselinePpv?.ToString(CultureInfo.InvariantCulture)),
            ("lastDay", had.LastDay?.InWords(), has.LastDay?.InWords()),
        ];

        // The earlier releases passed over a file's window and delay where there was no unit, and that file must still be taken.
        var passedOverTiming = had.Rules is null && had.RateUnit is null;
        foreach (var (field, value, now) in fixedOptions)
        {
            var wasPassedOver = passedOverTiming && field is "riskWindow" or "reportingDelay";
            if (now is not null && now != value && !wasPassedOver)
            {
                yield return (field, value is null ? $"no {field}" : $"{field} '{value}'");
            }
        }

        // After an amendment, both the original file and one that is up to date change nothing.
        if (sent.Sites is not null && !state.AwaitedSites.ToHashSet().SetEquals(wanted.ListedSites)
            && !Original().ListedSites.ToHashSet().SetEquals(wanted.ListedSites))
        {
            yield return ("sites", state.ListedSites.IsEmpty ? "no list of sites" : "another list of sites");
        }

        if (sent.BaselineRates is not null && !state.BaselineRates.ToHashSet().SetEquals(wanted.BaselineRates)
            && !Original().BaselineRates.ToHashSet().SetEquals(wanted.BaselineRates))
        {
            yield return ("baselineRates", state.BaselineRates.IsEmpty ? "no baseline rates" : "other baseline rates");
        }

        static StudyDesign Meaning(StudyDesign design) =>
            design.Model == Model.Conditional ? design with { History = design.History ?? History.FixedCount } : design;

        StudyState Original() => Evolution.Evolve(null, state.Registration);
    }

    /// <summary>What is not sent stays as it is, and a blank text clears it.</summary>
    private static string? Edit(string? current, string? sent)
    {
        if (sent is null)
        {
            return current;
        }

        return string.IsNullOrWhiteSpace(sent) ? null : sent.Trim();
    }

    /// <summary>Another spelling of the same family is no change.</summary>
    private static string? Family(string? current, string? sent)
    {
        if (Edit(current, sent) is not { } family)
        {
            return null;
        }

        var name = Name.Parse(family);
        return current is not null && name.Equals(Name.Parse(current)) ? current : name.Spelling;
    }

    internal static BaselineRate Normalise(BaselineRate rate) => new()
    {
        Stratum = string.IsNullOrWhiteSpace(rate.Stratum) ? null : Name.Parse(rate.Stratum).Spelling,
        Rate = Exact.Trim(rate.Rate),
    };

    private static IEnumerable<Problem> DescriptionFaults(string field, string? text) =>
        Text.Fault(text?.Trim() ?? "", Limits.DescriptionLength) is { } fault ? [new(field, fault)] : [];

    private static IEnumerable<Problem> FamilyFaults(string? family) =>
        string.IsNullOrWhiteSpace(family) || Name.TryParse(family, out _, out var fault) ? [] : [new("family", fault ?? "")];

    private static IEnumerable<Problem> SiteFaults(IReadOnlyList<string?> sites)
    {
        if (sites.Count > Limits.ListedSites)
        {
            yield return new("sites", $"A study can list at most {Limits.ListedSites} sites.");
            yield break;
        }

        HashSet<Name> seen = [];
        foreach (var (index, site) in sites.Index())
        {
            if (!Name.TryParse(site, out var name, out var fault) || !seen.Add(name))
            {
                yield return new($"sites[{index}]", fault ?? $"{Text.Quote(site ?? "")} is listed twice.");
            }
        }
    }

    internal static IEnumerable<Problem> RateFaults(IReadOnlyList<BaselineRate?> rates, Model? model)
    {
        if (rates.Count > Limits.BaselineRates || (rates.Count > 0 && model == Model.Binomial))
        {
            yield return new("baselineRates", model == Model.Binomial
                ? "Baseline rates do not apply to a binomial study, which compares cases with controls."
                : $"A study can have at most {Limits.BaselineRates} baseline rates.");
            yield break;
        }

        HashSet<Name?> seen = [];
        foreach (var (index, rate) in rates.Index())
        {
            if (rate is not { Rate: > 0 and <= Limits.BaselineRate })
            {
                yield return new($"baselineRates[{index}].rate", "A rate must be above 0 and at most 1,000,000.");
            }

            Name? stratum = null;
            string? fault = null;
            if ((!string.IsNullOrWhiteSpace(rate?.Stratum) && !Name.TryParse(rate.Stratum, out stratum, out fault))
                || !seen.Add(stratum))
            {
                yield return new($"baselineRates[{index}].stratum", fault ?? "This stratum already has a rate.");
            }
        }
    }
}
