namespace Sequential.Reads;

/// <summary>A study, and when a server raised its signal, if one did.</summary>
public sealed record ListedStudy(Study Study, DateTimeOffset? SignalAt = null);

/// <summary>What the weekly review takes up, in its order.</summary>
/// <param name="At">When this was true.</param>
/// <param name="Counts">The number of studies with each need.</param>
/// <param name="Signals">Signals that are new, or whose review has not concluded.</param>
/// <param name="Near">Studies near their threshold, nearest first.</param>
/// <param name="LateSites">The sites that studies wait for.</param>
public sealed record NetworkOverview(
    DateTimeOffset At,
    IReadOnlyDictionary<Attention, int> Counts,
    IReadOnlyList<ListedStudy> Signals,
    IReadOnlyList<Study> Near,
    IReadOnlyList<LateSite> LateSites)
{
    public static readonly TimeSpan NewFor = TimeSpan.FromDays(7);

    /// <summary>The studies whose present data contradict their recorded state, each with its reasons.</summary>
    public IReadOnlyList<Study> Contradicted { get; init; } = [];

    /// <summary>The cycles that open studies hold untested, oldest first.</summary>
    public IReadOnlyList<HeldCycle> HeldCycles { get; init; } = [];

    /// <summary>The data-quality flags that nobody has accepted. Null if there were too many studies to check.</summary>
    public IReadOnlyList<QualityFlag>? Flags { get; init; } = [];

    /// <summary>Null while they are first being worked out.</summary>
    public IReadOnlyList<Family>? Families { get; init; }

    /// <summary>Whether the families and q-values are from before the latest reports.</summary>
    public bool IsBehind { get; init; }

    public int Studies => Counts.Values.Sum();

    /// <summary>Of studies in hand. <see cref="NetworkQueries"/> gives its start without reading them all.</summary>
    public static NetworkOverview Of(IReadOnlyList<ListedStudy> listed, DateTimeOffset at, IReadOnlyList<string> byEvidence)
    {
        var places = byEvidence.Index().ToDictionary(one => one.Item, one => one.Index);
        var studies = listed.Select(each => each.Study).ToList();
        return new(
            at,
            studies.CountBy(Triage.Needs).ToDictionary(),
            [
                .. listed.Where(each => each.Study.Needs() <= Attention.UnderReview || each.SignalAt > at - NewFor)
                    .Where(each => each.Study.Needs() != Attention.ControlSignal)
                    .OrderBy(each => (each.Study.Needs(), places.GetValueOrDefault(each.Study.Name, -1)))
                    .ThenByDescending(each => each.SignalAt),
            ],
            [.. studies.Where(study => study.Needs() == Attention.Near).OrderByDescending(Triage.Nearness)],
            LateSite.Of(studies.Where(study => study.Status != StudyStatus.Closed).Select(study => (study.WaitingFor, 1))))
        {
            Contradicted = ContradictedOf(studies, at),
            HeldCycles = HeldCycle.Of(
                studies.Where(study => study.Status != StudyStatus.Closed).Select(study => study.WaitingCycle)
                    .OfType<WaitingCycle>().Select(cycle => new HeldCycle(cycle, Studies: 1))),
        };
    }

    internal static List<Study> ContradictedOf(IEnumerable<Study> studies, DateTimeOffset at) =>
    [
        .. studies.Where(study => Contradictions.Of(study, at) is not null)
            .Select(study => Readings.Fill(study, new() { Now = at, WithPValue = false })),
    ];

    public int Count(params Attention[] needs) => needs.Sum(need => Counts.GetValueOrDefault(need));
}

/// <summary>A cycle that so many studies hold for the same sites.</summary>
public sealed record HeldCycle(WaitingCycle Cycle, int Studies)
{
    /// <summary>Joins those that differ only in when they began to wait.</summary>
    internal static List<HeldCycle> Of(IEnumerable<HeldCycle> held) =>
    [
        .. held.GroupBy(one => (one.Cycle.End, Sites: string.Join('\n', one.Cycle.Sites), one.Cycle.ReleaseAt))
            .OrderBy(same => same.Key.End).ThenBy(same => same.Key.Sites, StringComparer.Ordinal)
            .Select(same => same.OrderBy(one => one.Cycle.Since).First() with { Studies = same.Sum(one => one.Studies) }),
    ];
}

/// <summary>A site that open studies wait for, with the most periods that one of them lacks and the first of those.</summary>
public sealed record LateSite(string Site, int Studies, int Periods, string Since)
{
    /// <param name="waits">Each list of held periods, with the number of studies that have it.</param>
    internal static List<LateSite> Of(IEnumerable<(IReadOnlyList<HeldPeriod> Held, int Studies)> waits) =>
    [
        .. waits
            .SelectMany(wait => wait.Held
                .SelectMany(held => held.Sites, (held, site) => (Site: site, held.Period))
                .GroupBy(missing => missing.Site, missing => missing.Period)
                .Select(periods => new LateSite(periods.Key, wait.Studies, periods.Count(), periods.First())))
            .GroupBy(late => late.Site)
            .Select(site => site.OrderByDescending(late => late.Periods).ThenBy(late => Period.Parse(late.Since)).First() with
            {
                Studies = site.Sum(late => late.Studies),
            })
            .OrderByDescending(late => (late.Periods, late.Studies)).ThenBy(late => late.Site, StringComparer.Ordinal),
    ];
}
