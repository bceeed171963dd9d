using System.Text.Json.Serialization;

namespace Sequential.Protocols;

/// <summary>What a season's latest cycle asks of its team. A later one of these comes before an earlier one.</summary>
[JsonConverter(typeof(WordConverter<CycleVerdict>))]
public enum CycleVerdict
{
    Quiet,
    SiteMissing,
    SiteFlagged,
    NewSignal,
}

/// <summary>Where one site stands.</summary>
/// <param name="Site">Its name.</param>
/// <param name="ExtractedOn">The date of its latest extraction, if its reports have dates.</param>
/// <param name="Cycle">The last day of that extraction's cycle.</param>
/// <param name="IsMissing">Whether a study waits for it.</param>
public sealed record SiteStanding(string Site, DateOnly? ExtractedOn, DateOnly? Cycle, bool IsMissing);

/// <summary>
/// Where a season stands, as its studies show it. Nothing else is remembered, so it is the same however often it is read.
/// </summary>
public sealed record SeasonStanding
{
    /// <summary>The protocol's name.</summary>
    public required string Protocol { get; init; }

    /// <summary>
    /// The last day of the latest cycle that was tested. Null if the studies look by period, or have not looked.
    /// </summary>
    public DateOnly? Cycle { get; init; }

    /// <summary>The date that the tested data run through.</summary>
    public DateOnly? Through { get; init; }

    /// <summary>The latest period that a look has counted.</summary>
    public string? Period { get; init; }

    /// <summary>The oldest cycle that still waits for a site.</summary>
    public WaitingCycle? Waiting { get; init; }

    public required IReadOnlyList<SiteStanding> Sites { get; init; }

    /// <summary>The data-quality flags that nobody has accepted.</summary>
    public IReadOnlyList<QualityFlag> Flags { get; init; } = [];

    /// <summary>The studies whose signals came in the latest cycle, or with the latest import, and have no review yet.</summary>
    public required IReadOnlyList<string> NewSignals { get; init; }

    /// <summary>Whether every study is closed.</summary>
    public bool IsClosed { get; init; }

    public CycleVerdict Verdict => this switch
    {
        { NewSignals.Count: > 0 } => CycleVerdict.NewSignal,
        { Flags.Count: > 0 } => CycleVerdict.SiteFlagged,
        _ when Sites.Any(site => site.IsMissing) => CycleVerdict.SiteMissing,
        _ => CycleVerdict.Quiet,
    };

    /// <param name="protocol">The protocol's name.</param>
    /// <param name="studies">Its studies, as they are listed.</param>
    public static SeasonStanding Of(string protocol, IReadOnlyList<Study> studies)
    {
        var open = studies.Where(study => study.Status != StudyStatus.Closed).ToList();
        var looks = studies.Select(study => study.LastLook).OfType<Look>().ToList();
        var cycle = looks.Max(look => look.Cycle);
        var waiting = open.Select(study => study.WaitingCycle).OfType<WaitingCycle>().ToList();
        var awaited = waiting.SelectMany(one => one.Sites)
            .Concat(open.SelectMany(study => study.WaitingFor).SelectMany(held => held.Sites));
        return new()
        {
            Protocol = protocol,
            Cycle = cycle,
            Through = looks.Max(look => look.Through),
            Period = looks.Select(look => look.Period).MaxBy(Surveillance.Period.Parse),
            Waiting = waiting.GroupBy(one => one.End).MinBy(same => same.Key) is { } oldest
                ? oldest.First() with { Sites = [.. oldest.SelectMany(one => one.Sites).Distinct()] }
                : null,
            Sites = SitesOf(studies, [.. awaited.Select(Name.Fold)]),
            Flags =
            [
                .. DataQuality.Flags(open.Select(StudyChanges.Of))
                    .Where(flag => flag.AcceptedBecause is null && !(flag.Cycle < cycle)),
            ],
            NewSignals =
                [.. open.Where(study => study.Review is null && SignalledLast(study, cycle)).Select(study => study.Name)],
            IsClosed = open.Count == 0,
        };
    }

    /// <summary>The same, just after an import, which may have tested several cycles or been held back by its flags.</summary>
    public SeasonStanding After(ImportedReports imported, ImportOptions options) => this with
    {
        Flags = options.Read.Allow.Contains(DataCheck.DataQuality) ? [] : [.. Flags.Union(imported.HeldBack ?? [])],
        NewSignals =
            [.. NewSignals.Union(imported.Studies.Where(study => study.Signal is not null).Select(study => study.Study))],
    };

    /// <summary>One sentence on the cycle that was tested last.</summary>
    public string CycleInWords() => this switch
    {
        { Cycle: { } cycle, Through: { } through } =>
            $"The data run through {through.InWords()}, in the cycle that ends on {cycle.InWords()}.",
        { Period: { } period } => $"The data run through period {period}.",
        _ => "No cycle has been tested yet.",
    };

    /// <summary>Which sites are in, and which are missing. Null if the studies know of none.</summary>
    public string? SitesInWords()
    {
        string?[] sentences =
        [
            List("In", Sites.Where(site => !site.IsMissing && !WasPassedOver(site))),
            List("Tested without a new extraction from", Sites.Where(site => !site.IsMissing && WasPassedOver(site))),
            List("Missing", Sites.Where(site => site.IsMissing)),
        ];
        return Sites.Count == 0 ? null : string.Join(' ', sentences.OfType<string>());

        static string? List(string label, IEnumerable<SiteStanding> sites) =>
            sites.Any() ? $"{label}: {string.Join(", ", sites.Select(site => site.Site))}." : null;
    }

    private bool WasPassedOver(SiteStanding site) => Cycle is not null && !(site.Cycle >= Cycle);

    private static bool SignalledLast(Study study, DateOnly? latestCycle) => study.AtSignal switch
    {
        null => false,
        { Cycle: { } cycle } => cycle == latestCycle,
        var look => look.Number == study.LastLook?.Number,
    };

    private static List<SiteStanding> SitesOf(IReadOnlyList<Study> studies, HashSet<string> awaited)
    {
        var changes = studies.SelectMany(study => study.SiteChanges ?? []).ToLookup(change => Name.Fold(change.Site ?? ""));
        return
        [
            .. from site in studies.SelectMany(study => study.Sites).DistinctBy(Name.Fold)
               let latest = changes[Name.Fold(site)].MaxBy(change => change.Date)
               select new SiteStanding(site, latest?.Date, latest?.Cycle, awaited.Contains(Name.Fold(site))),
        ];
    }
}
