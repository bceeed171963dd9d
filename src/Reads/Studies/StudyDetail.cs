using Sequential.Statistics;

namespace Sequential.Reads;

/// <summary>A report that corrected another's values. One that only grew is none.</summary>
public sealed record Revision(Stamp Stamp, ReceivedReport Report, Entry Before, Entry After);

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

    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static StudyDetail Of(IReadOnlyList<RecordedEvent> events, double[] rrs, CancellationToken cancellation)
    {
        var history = InForce.Of(events, cancellation);
        List<Look> looks = [];
        List<Revision> revisions = [];
        foreach (var (before, fact, _, cause) in history.Steps())
        {
            looks = InForce.LooksAfter(looks, fact);
            if (fact is ReportsReceived received)
            {
                revisions.AddRange(
                    from report in received.Reports
                    where report.Effect == ReportEffect.Revised
                    let after = Entry.Of(report, received.Cumulative)
                    let replaced = before?.Received[Source.Of(report)].Find(after.Period)
                    where replaced is not null && !after.HasGrownFrom(replaced)
                    select new Revision(Stamp.Of(cause), report, replaced, after));
            }
        }

        var options = new SolveOptions { SingleThreaded = true, CancellationToken = cancellation };
        var study = history.Log.State.WithFigures(rrs, options).WithPValue(options) with { Looks = looks };
        return new(study, SitesOf(history.Log.State, study), revisions, events)
        {
            SiteChecks = Surveillance.SiteChecks.Of(history.Log.State),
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
