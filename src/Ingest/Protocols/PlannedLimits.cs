using System.Globalization;

namespace Sequential.Ingest;

/// <summary>Makes a limit that came from planned doses follow its rates.</summary>
public sealed class PlannedLimits(ProtocolStore store, StudyLists lists, StudyCommands commands)
{
    /// <summary>Amends one study. If its protocol gave it such a limit, a corrected rate rescales that too.</summary>
    public async Task<Outcome<Corrected>> AmendAsync(string study, Amendment amendment, string by, bool dryRun)
    {
        var limit = amendment.BaselineRates is [_, ..] rates ? await RescaledAsync(study, rates) : null;
        return await commands.AmendAsync(study, amendment, by, dryRun, limit);
    }

    /// <summary>Seven digits, as a planned limit has.</summary>
    internal static double Rounded(double limit) =>
        double.Parse(limit.ToString("G7", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The events that a plan's doses bring at some rates. A stratum has the first that is given for it.</summary>
    private static double ExpectedAt(DosePlan plan, IReadOnlyList<BaselineRate> planned, IReadOnlyList<BaselineRate?> rates) =>
        plan.Strata.Sum(stratum => RateOf(stratum, planned) is > 0 and var was && RateOf(stratum, rates) is { } now
            ? stratum.Expected * (double)now / (double)was
            : stratum.Expected);

    private static decimal? RateOf(StratumPlan stratum, IEnumerable<BaselineRate?> rates) =>
        rates.FirstOrDefault(rate => Name.Fold(rate?.Stratum?.Trim() ?? "") == Name.Fold(stratum.Stratum ?? ""))?.Rate;

    private async Task<double?> RescaledAsync(string name, IReadOnlyList<BaselineRate?> corrected)
    {
        // The study itself refuses a bad name or a bad rate.
        if (Name.OfStudy(name).Value?.Spelling is not { } spelling
            || corrected.Any(rate => rate is null || Text.Fault(rate.Stratum ?? "", Name.MaxLength) is not null))
        {
            return null;
        }

        var protocol = await store.FindAsync(spelling.Split('/')[0], CancellationToken.None);
        if (protocol.Value?.Season.Find(spelling) is not { LimitFollowsDoses: true, Plan: { } plan } planned
            || await lists.NamedAsync([spelling], CancellationToken.None) is not [{ Design.Limit: { } limit } study])
        {
            return null;
        }

        var plannedRates = planned.Registration.BaselineRates ?? [];
        var before = ExpectedAt(plan, plannedRates, study.BaselineRates);
        var after = ExpectedAt(plan, plannedRates, [.. corrected, .. study.BaselineRates]);
        return before > 0 && after != before ? Rounded(limit * after / before) : null;
    }
}
