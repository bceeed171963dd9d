using Sequential.Statistics;

namespace Sequential.Ingest;

/// <summary>One amendment of a study.</summary>
/// <param name="Amendment">What changes.</param>
/// <param name="RescaledLimit">The limit that corrected rates give it, if its limit follows them.</param>
internal sealed record AmendmentStep(Amendment Amendment, double? RescaledLimit = null);

/// <summary>What a registered study must be asked, so that it follows a new version of its protocol.</summary>
/// <param name="earlier">The study as each version has it that may be in force, oldest first.</param>
/// <param name="wanted">The study as the new version has it.</param>
/// <param name="study">The study as it stands.</param>
internal sealed class StudyAmendments(List<SeasonStudy> earlier, SeasonStudy wanted, Study study)
{
    /// <summary>Planned limits have seven digits.</summary>
    private const double Rounding = 1e-6;

    private readonly List<StudyOption> _changed =
    [
        .. StudyOptions.All.Where(option =>
            earlier.Exists(was => option.TextIn(was.Registration) != option.TextIn(wanted.Registration))),
    ];

    /// <summary>Why the study cannot follow, or null.</summary>
    public Refusal? Objection
    {
        get
        {
            var isFixed = _changed.Except([.. Described, RegistrationOptions.Sites, RegistrationOptions.BaselineRates])
                .Where(option => option != DesignOptions.Limit);
            return isFixed.Select(Fixed).ToList() is [_, ..] problems ? new(RefusalKind.Conflict, problems) : null;
        }
    }

    /// <summary>A registration that edits only its description. Null if that has not changed.</summary>
    public Registration? Description => Described.Count == 0
        ? null
        : StudyOptions.Collect(Described, option => option.ValueIn(wanted.Registration)) with { Design = study.Design };

    private List<StudyOption> Described => _changed.FindAll(option => option.Topic == OptionTopic.Description);

    /// <param name="reason">Why, for the study's log.</param>
    /// <param name="from">The first period to which a change of sites applies.</param>
    public IEnumerable<AmendmentStep> Steps(string reason, string? from)
    {
        if (_changed.Contains(RegistrationOptions.Sites) && study.Status != StudyStatus.Closed)
        {
            var sites = wanted.Registration.Sites ?? [];
            List<string> added = [.. sites.Where(site => !earlier.TrueForAll(was => Lists(was.Registration.Sites, site)))];
            List<string> dropped = [.. study.Sites.Where(site => !Lists(sites, site) && WasListed(site))];
            if (added.Count + dropped.Count > 0)
            {
                yield return new(new() { AddSites = added, DropSites = dropped, From = from, Reason = reason });
            }
        }

        var rates = CorrectedRates();
        var limit = wanted.Registration.Design?.Limit;
        var rescaled = study.Design.Limit == limit ? null : RescaledLimit(rates);
        if (rates.Count > 0 || rescaled is not null)
        {
            yield return new(new() { BaselineRates = rates, Reason = reason }, rescaled);
        }

        // What the rates do not explain is a change of plan, which holds only from now on.
        if (_changed.Contains(DesignOptions.Limit) && !FollowsRatesAlone())
        {
            yield return new(new() { Limit = limit, Reason = reason });
        }
    }

    private static bool Lists(IEnumerable<string>? sites, string site) =>
        (sites ?? []).Any(other => Name.Fold(other) == Name.Fold(site));

    private static Problem Fixed(StudyOption option) => new(
        option.Name,
        $"Its {option.Column} was fixed when it was registered, and no amendment can change that. "
        + "Give the outcome or the protocol a new name, to start new studies.");

    private bool WasListed(string site) => earlier.Exists(was => Lists(was.Registration.Sites, site));

    /// <summary>Those that the protocol has changed, and that the study does not have yet.</summary>
    private List<BaselineRate> CorrectedRates() =>
    [
        .. from rate in wanted.Registration.BaselineRates ?? []
           where !earlier.TrueForAll(was => was.Registration.BaselineRates?.Contains(rate) == true)
           where !study.BaselineRates.Contains(rate)
           select rate,
    ];

    private bool FollowsRatesAlone() => earlier[0].LimitFollowsDoses && wanted.LimitFollowsDoses && HasSameDoses();

    private bool HasSameDoses() => earlier[0].Plan is { } was && wanted.Plan is { } now
        && was.Strata.Select(one => (one.Stratum, one.Doses)).SequenceEqual(now.Strata.Select(one => (one.Stratum, one.Doses)));

    /// <summary>What the doses that were planned before bring at the new rates. Null if that is no other limit.</summary>
    private double? RescaledLimit(List<BaselineRate> corrected)
    {
        if (earlier[0] is not { LimitFollowsDoses: true, Plan: { } was, Registration.Design.Limit: { } planned }
            || wanted is not { LimitFollowsDoses: true, Plan: { } now })
        {
            return null;
        }

        var factor = was.Strata.Sum(stratum => ExpectedIn(now, stratum)) / was.Expected;
        var isBinomial = study.Design.Model == Model.Binomial;
        var isDone = isBinomial ? study.Design.Limit != planned : corrected.Count == 0;
        if (isDone || Math.Abs(factor - 1) < Rounding)
        {
            return null;
        }

        if (HasSameDoses() && study.Design.Limit == planned)
        {
            return wanted.Registration.Design?.Limit;
        }

        var limit = PlannedLimits.Rounded(study.Design.Limit.GetValueOrDefault() * factor);
        return isBinomial ? Math.Ceiling(limit) : limit;

        static double ExpectedIn(DosePlan plan, StratumPlan old) =>
            plan.Strata.FirstOrDefault(stratum => stratum.Stratum == old.Stratum) is { Doses: > 0 } same
                ? old.Doses * same.Expected / same.Doses
                : old.Expected;
    }
}
