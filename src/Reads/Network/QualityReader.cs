namespace Sequential.Reads;

/// <summary>Finds the data-quality flags of what is stored, and remembers them until a study changes.</summary>
public sealed class QualityReader(Database database, StudyLists lists)
{
    /// <summary>With more studies that have dated extractions, a page would wait too long for them.</summary>
    public const int MostStudies = 10_000;

    private Known? _known;

    /// <returns>The flags that nobody has accepted. Null if there are too many studies to check.</returns>
    public async Task<IReadOnlyList<QualityFlag>?> OpenAsync(CancellationToken cancellation) =>
        (await BySeasonAsync(cancellation))?.SelectMany(flags => flags).Where(flag => flag.AcceptedBecause is null).ToList();

    /// <summary>The flags of the extractions that this study has lately received, accepted or not.</summary>
    public async Task<IReadOnlyList<QualityFlag>> OfAsync(Study study, CancellationToken cancellation)
    {
        if (study.SiteChanges is not { } changes || await BySeasonAsync(cancellation) is not { } flags)
        {
            return [];
        }

        return [.. flags[SeasonOf(study)].Where(flag => changes.Any(one => one.Site == flag.Site && one.Cycle == flag.Cycle))];
    }

    /// <summary>A protocol's families start with its name. Its studies are checked by themselves, as its cycle does.</summary>
    private static string SeasonOf(Study study) => study.Family?.Split('/') is [var protocol, _] ? Name.Fold(protocol) : "";

    private async Task<ILookup<string, QualityFlag>?> BySeasonAsync(CancellationToken cancellation)
    {
        var stamp = await lists.StampAsync(cancellation);
        if (_known is { } known && known.Stamp == stamp)
        {
            return known.Flags;
        }

        var studies = await database
            .Command(
                $$"""
                select study - '{sites,baselineRates,waitingFor,corrections,title,atSignal}'::text[] from sequential.studies
                where status <> 'closed' and study -> 'siteChanges' is not null
                limit $1
                """,
                MostStudies + 1)
            .Rows(row => row.Listed(0), cancellation).ToListAsync(cancellation);
        var flags = studies.Count > MostStudies ? null : FlagsOf(studies);
        _known = new(stamp, flags);
        return flags;
    }

    private static ILookup<string, QualityFlag> FlagsOf(List<Study> studies) => studies.GroupBy(SeasonOf)
        .SelectMany(season => CurrentFlags([.. season]), (season, flag) => (season.Key, Flag: flag))
        .ToLookup(one => one.Key, one => one.Flag);

    /// <summary>A later cycle has overtaken the flags of those before it.</summary>
    private static IEnumerable<QualityFlag> CurrentFlags(List<Study> studies)
    {
        var tested = studies.Max(study => study.LastLook?.Cycle);
        return DataQuality.Flags(studies.Select(StudyChanges.Of)).Where(flag => !(flag.Cycle < tested));
    }

    private sealed record Known(ListStamp Stamp, ILookup<string, QualityFlag>? Flags);
}
