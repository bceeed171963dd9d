namespace Sequential.Dashboard;

/// <summary>A registered protocol, with its studies as they stand.</summary>
internal sealed record RunningSeason(StoredProtocol Stored, IReadOnlyList<Study> Studies)
{
    private readonly Dictionary<string, Study> _byName = Studies.ToDictionary(study => Name.Fold(study.Name));

    public Protocol Protocol => Stored.Season.Protocol;

    public string Title => Protocol.Title ?? Protocol.Name;

    public SeasonStanding Standing { get; } = SeasonStanding.Of(Stored.Name, Studies);

    /// <summary>Signals whose review has not concluded, with the strongest evidence first.</summary>
    public IEnumerable<Study> OpenSignals =>
        Studies.Where(study => study.Needs() <= Attention.UnderReview).OrderByDescending(study => study.Evidence);

    /// <summary>Null if the protocol's registration was cut off before it.</summary>
    public Study? Find(ProtocolStudy study) => _byName.GetValueOrDefault(Name.Fold(study.Name));
}

internal sealed class SeasonReader(ProtocolStore protocols, StudyLists lists, StudyReader reader)
{
    /// <summary>Its signals have their figures. The other studies are as they are listed.</summary>
    public async Task<Outcome<RunningSeason>> ReadAsync(string protocol, CancellationToken cancellation)
    {
        var found = await protocols.FindAsync(protocol, cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var listed = await StudiesOfAsync(found.Value, cancellation);
        var signals = await reader.FillAsync(listed.Where(study => study.Signal is not null), cancellation);
        return signals.Select(
            filled => new RunningSeason(found.Value, [.. filled, .. listed.Where(study => study.Signal is null)]));
    }

    /// <summary>Seasons that still run come first, and then the latest.</summary>
    public async Task<Outcome<List<RunningSeason>>> ListAsync(CancellationToken cancellation)
    {
        var all = await protocols.ListAsync(cancellation);
        if (all.IsRefused)
        {
            return all.Refusal;
        }

        List<RunningSeason> seasons = [];
        foreach (var stored in all.Value)
        {
            seasons.Add(new(stored, await StudiesOfAsync(stored, cancellation)));
        }

        return seasons.OrderBy(season => season.Standing.IsClosed).ThenByDescending(season => season.Protocol.Start).ToList();
    }

    private async Task<List<Study>> StudiesOfAsync(StoredProtocol stored, CancellationToken cancellation) =>
        await lists.NamedAsync([.. stored.Season.Studies.Select(study => study.Name)], cancellation);
}
