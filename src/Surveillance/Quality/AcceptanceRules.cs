namespace Sequential.Surveillance;

/// <summary>How an analyst lets a flagged extraction stand. It changes no count, and the log keeps the reason.</summary>
internal static class AcceptanceRules
{
    /// <summary>
    /// Accepts the sites' recent extractions. A site that has none, or none that is not accepted, is passed over.
    /// </summary>
    public static Outcome<Change> Accept(Change change, Acceptance acceptance)
    {
        List<Problem> problems = [.. CorrectionRules.ReasonFaults(acceptance.Reason)];
        if (acceptance.Sites is not { Count: > 0 and <= Limits.ListedSites })
        {
            return Refusal.Invalid([.. problems, new("sites", $"Give from 1 to {Limits.ListedSites} sites.")]);
        }

        var named = acceptance.Sites.Select(site => CorrectionRules.NameOf("sites", site ?? "", problems)).ToHashSet();
        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var sites = change.State.SiteHistory
            .Where(record => record.Change.AcceptedBecause is null)
            .Select(record => record.Change.Site)
            .OfType<string>()
            .Where(site => named.Contains(Name.Parse(site)))
            .Distinct()
            .ToList();
        var isOpen = change.State.ClosedReason is null;
        return isOpen && sites.Count > 0 ? change.Then(new ExtractionsAccepted(sites, acceptance.Reason.Trim())) : change;
    }

    public static StudyState Apply(StudyState state, ExtractionsAccepted accepted)
    {
        var sites = accepted.Sites.Select(DataQuality.KeyOf).ToHashSet();
        return state with { SiteHistory = state.SiteHistory.ConvertAll(Accepted) };

        SiteRecord Accepted(SiteRecord record) =>
            record.Change.AcceptedBecause is null && sites.Contains(DataQuality.KeyOf(record.Change.Site))
                ? record with { Change = record.Change with { AcceptedBecause = accepted.Reason } }
                : record;
    }
}
