using Microsoft.Extensions.Caching.Memory;

namespace Sequential.Dashboard;

/// <summary>Puts beside each of an agenda's signals what a reviewer needs to judge it.</summary>
internal sealed class Agendas(NetworkQueries network, Discoveries discoveries, StudyQueries queries) : IDisposable
{
    /// <summary>A site check reads the study's whole log, and every open page asks again every few seconds.</summary>
    private readonly MemoryCache _flagged = new(new MemoryCacheOptions { SizeLimit = 10_000 });

    /// <summary>The start of the agenda, without waiting long for q-values.</summary>
    public async Task<Agenda> StartAsync(int rows, CancellationToken cancellation)
    {
        var (assessment, isBehind) = await discoveries.LatestAsync(cancellation);
        var agenda = await network.AgendaAsync(rows, assessment?.Signals ?? [], cancellation);
        return await JudgeAsync(agenda with { IsBehind = isBehind }, assessment, cancellation);
    }

    public async Task<Agenda> JudgeAsync(Agenda agenda, Assessment? assessment, CancellationToken cancellation)
    {
        List<ListedStudy> signals = [];
        foreach (var listed in agenda.Signals)
        {
            var study = await queries.CompleteAsync(listed.Study, cancellation);
            var flagged = await _flagged.GetOrCreateAsync(
                (study.Name, study.Version),
                async _ =>
                    SiteChecks.Flagged((await queries.SitesAsync(study.Name, new(study.Version), cancellation)).Value ?? []),
                new() { Size = 1 });
            signals.Add(listed with { Study = (assessment?.Annotate(study) ?? study) with { FlaggedSites = flagged } });
        }

        return agenda with { Signals = signals, Families = assessment?.Families };
    }

    public void Dispose() => _flagged.Dispose();
}
