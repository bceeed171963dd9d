namespace Sequential.Reads;

/// <summary>Reads one study, now or as of any earlier point, without activating its grain.</summary>
public sealed class StudyQueries(Database database, StudyLists lists)
{
    private readonly EventLog _log = new(database);

    public Task<Outcome<Study>> StudyAsync(string study, AsOf asOf, CancellationToken cancellation) => ReadAsync(
        study,
        asOf,
        async (key, now) => asOf == default ? now : (await _log.LoadAsync(key, asOf, cancellation))?.State.ToStudy(),
        cancellation);

    /// <summary>A listing that the first release wrote lacks its evidence. This makes it again, if its log can be read.</summary>
    public async ValueTask<Study> CompleteAsync(Study listed, CancellationToken cancellation) =>
        listed.Evidence is null ? (await StudyAsync(listed.Name, new(listed.Version), cancellation)).Value ?? listed : listed;

    public Task<Outcome<StudyState>> StateAsync(string study, AsOf asOf, CancellationToken cancellation) => ReadAsync(
        study, asOf, async (key, _) => (await _log.LoadAsync(key, asOf, cancellation))?.State, cancellation);

    /// <summary>Whether any one site drives the study.</summary>
    public async Task<Outcome<List<SiteCheck>>> SitesAsync(string study, AsOf asOf, CancellationToken cancellation) =>
        (await StateAsync(study, asOf, cancellation)).Select(SiteChecks.Of);

    public Task<Outcome<List<Look>>> LooksAsync(string study, AsOf asOf, CancellationToken cancellation) => ReadAsync(
        study,
        asOf,
        async (key, _) => await IsRegisteredAsync(key, asOf, cancellation)
            ? await _log.ReadLooksAsync(key, asOf, cancellation)
            : null,
        cancellation);

    public Task<Outcome<List<RecordedEvent>>> EventsAsync(string study, AsOf asOf, CancellationToken cancellation) => ReadAsync(
        study,
        asOf,
        async (key, _) => await _log.ReadAsync(key, asOf, cancellation).ToListAsync(cancellation) is [_, ..] all ? all : null,
        cancellation);

    private async ValueTask<bool> IsRegisteredAsync(string key, AsOf asOf, CancellationToken cancellation) =>
        asOf.Time is null || await _log.ReadAsync(key, asOf with { Version = 1 }, cancellation).AnyAsync(cancellation);

    private async Task<Outcome<T>> ReadAsync<T>(
        string study, AsOf asOf, Func<string, Study, ValueTask<T?>> read, CancellationToken cancellation)
        where T : class
    {
        var name = Name.OfStudy(study);
        if (name.IsRefused)
        {
            return name.Refusal;
        }

        if (await lists.FindAsync(name.Value.Key, cancellation) is not { } now)
        {
            return Refusal.UnknownStudy(name.Value.Spelling);
        }

        if (asOf.Version > now.Version)
        {
            return Refusal.NotFound("version", $"Study {Text.Quote(now.Name)} has only reached version {now.Version}.");
        }

        try
        {
            return await read(name.Value.Key, now) is { } value
                ? value
                : Refusal.NotFound("asOf", $"Study {Text.Quote(now.Name)} was not yet registered at that time.");
        }
        catch (UnreadableEventException unreadable)
        {
            return unreadable.ToRefusal();
        }
    }
}
