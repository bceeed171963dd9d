namespace Sequential.Surveillance;

/// <summary>One site's changes in the studies of a pool.</summary>
/// <param name="Name">Null for reports that name no site.</param>
/// <param name="ByStudy">Its change in each study that it has reported to.</param>
internal sealed record PooledSite(string? Name, IReadOnlyDictionary<string, SiteChange> ByStudy)
{
    public string? AcceptedBecause =>
        ByStudy.Values.Select(change => change.AcceptedBecause).FirstOrDefault(why => why is not null);

    public long Sum(Func<SiteChange, long> figure) => ByStudy.Values.Sum(figure);
}

/// <summary>The studies of one outcome in one cycle, or of all outcomes, by site. No event is in two of them.</summary>
/// <param name="Outcome">Null for all outcomes together.</param>
/// <param name="Sites">The sites that have sent the cycle's extraction.</param>
internal sealed record OutcomePool(string? Outcome, List<PooledSite> Sites)
{
    /// <summary>For each family, all its outcomes together and then each outcome.</summary>
    /// <remarks>Families are kept apart, because each comparator of a protocol counts the same events again.</remarks>
    public static List<OutcomePool> Of(List<StudyChanges> studies)
    {
        List<OutcomePool> together = [];
        List<OutcomePool> apart = [];
        foreach (var family in studies.GroupBy(study => Name.Fold(study.Labels.Family ?? "")))
        {
            var outcomes = family.GroupBy(OutcomeOf).ToDictionary(outcome => outcome.Key, OnePerProduct);
            apart.AddRange(
                outcomes.OrderBy(outcome => outcome.Key, StringComparer.Ordinal).Select(one => Of(one.Key, one.Value)));
            if (outcomes.Count > 1)
            {
                together.Add(Of(outcome: null, [.. outcomes.Values.SelectMany(products => products)]));
            }
        }

        return [.. together, .. apart];
    }

    private static string OutcomeOf(StudyChanges study) => study.Labels.Outcome ?? study.Study;

    /// <summary>The study of all doses holds the events of each dose's study, so only a product's largest is taken.</summary>
    private static List<StudyChanges> OnePerProduct(IEnumerable<StudyChanges> studies) =>
    [
        .. studies
            .OrderByDescending(study => study.Changes.Sum(change => change.EventsBefore))
            .ThenBy(study => study.Study, StringComparer.Ordinal)
            .DistinctBy(study => study.Labels.Product ?? study.Study),
    ];

    private static OutcomePool Of(string? outcome, List<StudyChanges> studies)
    {
        // Of a site's two dates in one cycle, the first is the one that is tested.
        var sites =
            from study in studies
            from change in study.Changes.OrderBy(change => change.Date).DistinctBy(change => change.Site)
            group (study.Study, Change: change) by DataQuality.KeyOf(change.Site) into site
            select new PooledSite(site.First().Change.Site, site.ToDictionary(one => one.Study, one => one.Change));
        return new(outcome, [.. sites]);
    }
}
