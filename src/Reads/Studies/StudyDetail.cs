namespace Sequential.Reads;

/// <summary>What one site has sent, and its share of what is counted.</summary>
public sealed record SiteStanding(string? Site, int Reports, Period? Latest, Counts Counted, IReadOnlyList<string> Missing);

/// <summary>All that a study's page shows, made from its log up to one version and from nothing later.</summary>
public sealed record StudyDetail(
    Study Study, IReadOnlyList<SiteStanding> Sites, IReadOnlyList<Revision> Revisions, IReadOnlyList<RecordedEvent> Events)
{
    /// <summary>Null without a signal.</summary>
    public Explanation? Explanation { get; init; }

    public IReadOnlyList<SiteCheck> SiteChecks { get; init; } = [];

    /// <summary>Null if the log was not checked.</summary>
    public Verification? Verification { get; init; }

    /// <summary>The rows that were ever sent, repeats included, which is what verifying replays.</summary>
    internal long RowsSent { get; private init; }

    internal static StudyDetail Of(StudyHistory history, FigureRequest request)
    {
        request = request with { Looks = history.Looks() };
        var explanation = Explanations.Of(history, request).Value;
        var study = explanation?.Study ?? Readings.Fill(history.State.ToStudy(), request);
        var submissions = history.Steps.Select(step => step.Fact).OfType<ReportsReceived>();
        return new(study, SitesOf(history.State, study), history.Revisions(), history.Events)
        {
            Explanation = explanation,
            SiteChecks = explanation?.SiteChecksToday ?? Surveillance.SiteChecks.Of(history.State),
            RowsSent = submissions.Sum(received => (long)received.Reports.Count + received.Repeated),
        };
    }

    private static List<SiteStanding> SitesOf(StudyState state, Study study)
    {
        var received = state.Received.Sources.ToLookup(source => source.Key.Site, source => source.Value.Entries);
        var counted = state.Counted.Sources.ToLookup(source => source.Key.Site, source => source.Value.Total);
        var missing = study.WaitingFor.SelectMany(held => held.Sites, (held, site) => (Site: site, held.Period))
            .ToLookup(each => (string?)each.Site, each => each.Period);
        return
        [
            .. received.Select(site => site.Key).Union(state.Sites).OrderBy(site => site?.Key, StringComparer.Ordinal)
                .Select(site => new SiteStanding(
                    site?.Spelling,
                    received[site].Sum(entries => entries.Count),
                    received[site].Max(entries => (Period?)entries[entries.Count - 1].Period),
                    counted[site].Aggregate(default(Counts), (sum, next) => sum + next),
                    [.. missing[site?.Spelling]])),
        ];
    }
}
