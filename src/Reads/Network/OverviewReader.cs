using System.Collections.Concurrent;

namespace Sequential.Reads;

/// <summary>Puts beside each of an overview's signals what a reviewer needs to judge it.</summary>
public sealed class OverviewReader(NetworkQueries network, Discoveries discoveries, StudyQueries queries, QualityReader quality)
{
    /// <summary>A site check reads the study's whole log, and every open page asks again every few seconds.</summary>
    private readonly ConcurrentDictionary<string, (long Version, IReadOnlyList<string> Sites)> _flagged = [];

    /// <summary>The start of the overview, without waiting long for q-values.</summary>
    public async Task<NetworkOverview> StartAsync(int rows, CancellationToken cancellation)
    {
        var (assessment, isBehind) = await discoveries.LatestAsync(cancellation);
        var overview = await network.OverviewAsync(rows, assessment?.Signals ?? [], cancellation);
        return await JudgeAsync(overview with { IsBehind = isBehind }, assessment, cancellation);
    }

    public async Task<NetworkOverview> JudgeAsync(
        NetworkOverview overview, Assessment? assessment, CancellationToken cancellation)
    {
        List<ListedStudy> signals = [];
        foreach (var listed in overview.Signals)
        {
            var study = await queries.CompleteAsync(listed.Study, cancellation);
            var flagged = await FlaggedSitesAsync(study, cancellation);
            var request = new FigureRequest { Assessment = assessment, FlaggedSites = flagged, WithPValue = false };
            signals.Add(listed with { Study = Readings.Fill(study, request) });
        }

        return overview with
        {
            Signals = signals,
            Families = assessment?.Families,
            Flags = await quality.OpenAsync(
            cancellation)
        };
    }

    private async Task<IReadOnlyList<string>> FlaggedSitesAsync(Study study, CancellationToken cancellation)
    {
        if (_flagged.TryGetValue(study.Name, out var known) && known.Version == study.Version)
        {
            return known.Sites;
        }

        var checks = await queries.SitesAsync(study.Name, new(study.Version), cancellation);
        var sites = SiteChecks.Flagged(checks.Value ?? []);
        _flagged[study.Name] = (study.Version, sites);
        return sites;
    }
}
