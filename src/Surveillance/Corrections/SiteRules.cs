namespace Sequential.Surveillance;

/// <summary>How an analyst changes which sites a study takes reports from, and waits for.</summary>
internal static class SiteRules
{
    public static Outcome<Change> Amend(StudyState state, Amendment request)
    {
        if (state.ClosedReason is not null)
        {
            return AnalystRules.IsClosed(state);
        }

        List<Problem> problems = [];
        var from = CorrectionRules.PeriodOf("from", request.From, problems);
        var added = NamesOf("addSites", request.AddSites, problems);
        var dropped = NamesOf("dropSites", request.DropSites, problems);
        problems.AddRange(
            dropped.Except(state.ListedSites).Select(site => new Problem("dropSites", $"{Quote(site)} is not listed.")));
        problems.AddRange(added.Intersect(dropped).Select(site => new Problem("addSites", $"{Quote(site)} is dropped too.")));
        problems.AddRange(KindFaults(state, from));
        if (state.ListedSites.IsEmpty)
        {
            problems.Insert(0, new("addSites", "This study lists no sites. It takes reports from any, and waits for none."));
        }
        else if (state.ListedSites.Union(added).Count() > Limits.ListedSites)
        {
            problems.Insert(0, new("addSites", $"A study can list at most {Limits.ListedSites} sites."));
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var amended = new SitesAmended(
            Changing(state, added, isAwaited: true, from),
            Changing(state, dropped, isAwaited: false, from),
            request.Reason?.Trim() ?? "",
            from?.ToString());
        if (amended is { Added: [], Dropped: [] })
        {
            return Refusal.Conflict("", "The study's sites are so already.");
        }

        return LookRules.After(state, amended);
    }

    /// <summary>Takes sites' events and expected counts out of the study from a period on, and replays it without them.</summary>
    public static Outcome<Change> LeaveOut(StudyState state, Amendment request)
    {
        List<Problem> problems = [];
        var from = CorrectionRules.PeriodOf("from", request.From, problems);
        var sites = NamesOf("leaveOutSites", request.LeaveOutSites, problems);
        problems.AddRange(KindFaults(state, from));
        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        if (sites.Find(site => !state.Sites.Contains(site)) is { } unknown)
        {
            return Refusal.Conflict("leaveOutSites", $"The study has no site named {Quote(unknown)}.");
        }

        sites.RemoveAll(site => state.LeftOut.TryGetValue(site, out var since) && since == from);
        if (sites.Count == 0)
        {
            return Refusal.Conflict("", "The study leaves these sites out already.");
        }

        return Replay.Decide(state, new SitesLeftOut
        {
            Sites = sites.ConvertAll(site => SpellingOf(state, site)),
            From = from?.ToString(),
            Reason = request.Reason?.Trim() ?? "",
            Replayed = Replayed.NotYet,
        });
    }

    /// <summary>A later word on a site replaces the period from which it is left out.</summary>
    public static StudyState Without(StudyState state, SitesLeftOut leftOut)
    {
        Period? from = leftOut.From is { } period ? Period.Parse(period) : null;
        return state with { LeftOut = state.LeftOut.SetItems(leftOut.Sites.ToDictionary(Name.Parse, _ => from)) };
    }

    private static string Quote(Name site) => Text.Quote(site.Spelling);

    private static IEnumerable<Problem> KindFaults(StudyState state, Period? from)
    {
        if (from is { Kind: var kind } && state.PeriodKind is { } kept && kind != kept)
        {
            yield return new("from", $"'{from}' is a {kind.Word()}, but this study's periods are {kept.Word()}s.");
        }
    }

    private static List<Name> NamesOf(string field, IReadOnlyList<string?>? sites, List<Problem> problems) =>
    [
        .. (sites ?? []).Take(Limits.ListedSites + 1)
            .Select(site => CorrectionRules.NameOf(field, site ?? "", problems))
            .OfType<Name>()
            .Distinct(),
    ];

    /// <summary>Those of the sites for which the amendment says something new, in the study's own spelling.</summary>
    private static List<string> Changing(StudyState state, List<Name> sites, bool isAwaited, Period? from)
    {
        return [.. sites.Where(Changes).Select(site => SpellingOf(state, site))];

        bool Changes(Name site) => state.Waits.FindLast(wait => wait.Site.Equals(site)) is { } last
            ? last.IsAwaited != isAwaited || last.From != from
            : state.ListedSites.Contains(site) != isAwaited;
    }

    private static string SpellingOf(StudyState state, Name site) =>
        state.Sites.TryGetValue(site, out var known) ? known.Spelling : site.Spelling;
}
