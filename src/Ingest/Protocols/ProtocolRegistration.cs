using System.Text.Json;

namespace Sequential.Ingest;

/// <summary>Registers a protocol or a new version of one, and brings its studies in line with it.</summary>
/// <remarks>
/// Every study is checked first. Then the version is stored, then the studies are changed, and last the log says that it is
/// applied. So the record comes before its effects, and a version that was cut off is finished by sending it again.
/// </remarks>
public sealed class ProtocolRegistration(
    ProtocolStore store, ProtocolLog log, Turns turns, StudyCommands commands, StudyLists lists, ReleaseLevel level,
    TimeProvider clock)
{
    /// <summary>A line of an export must stay within what verifying can read.</summary>
    private const int MostStoredBytes = 16 << 20;

    /// <summary>Reads and expands what was sent. Without a baseline, it has that of the registered version.</summary>
    public async Task<Outcome<Season>> ExpandAsync(ProtocolRequest request, CancellationToken cancellation)
    {
        if (string.IsNullOrWhiteSpace(request.Text))
        {
            return Refusal.Invalid("text", "The protocol's YAML is required.");
        }

        var protocol = ProtocolFile.Read(request.Text);
        if (protocol.IsRefused)
        {
            return protocol.Refusal;
        }

        var baseline = request.Baseline ?? (await store.FindAsync(protocol.Value.Name, cancellation)).Value?.Season.Baseline;
        return Season.Of(protocol.Value, baseline ?? SeasonBaseline.None);
    }

    public async Task<Outcome<RegisteredProtocol>> RegisterAsync(
        ProtocolRequest request, string by, bool dryRun, CancellationToken cancellation)
    {
        if (request.Reason is not null && CorrectionRules.ReasonFaults(request.Reason).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var sent = await level.AwaitsUpgradeAsync(Release.Third) ?? await ExpandAsync(request, cancellation);
        if (sent.IsRefused)
        {
            return sent.Refusal;
        }

        var season = sent.Value;
        await using var turn = dryRun ? null : await turns.TakeAsync(SubjectsOf(season), cancellation);
        var found = await store.FindAsync(season.Protocol.Name, cancellation);
        if (found.Refusal is { Kind: not RefusalKind.NotFound } unreadable)
        {
            return unreadable;
        }

        var revision = new ProtocolRevision(found.Value, season, request);
        if (revision.Objection(dryRun) is { } objection)
        {
            return objection;
        }

        var registered = await lists.NamedAsync([.. revision.StudyNames], cancellation);
        var studies = new SeasonUpdate(revision, registered, commands, by);
        var check = await studies.RunAsync(dryRun: true, cancellation);
        if (check.IsRefused || dryRun)
        {
            return check.Select(revision.Answer);
        }

        return (await StoreAsync(revision, studies, by, cancellation)).Select(revision.Answer);
    }

    /// <summary>Closes each of a protocol's studies that is still open. Doing it again finishes what was cut off.</summary>
    /// <returns>All its studies.</returns>
    public async Task<Outcome<List<Study>>> CloseAsync(string protocol, string? reason, string by, CancellationToken cancellation)
    {
        if (CorrectionRules.ReasonFaults(reason).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var found = await store.FindAsync(protocol, cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var season = found.Value.Season;
        List<string> names = [.. season.Studies.Select(study => study.Name)];
        await using var turn = await turns.TakeAsync(SubjectsOf(season), cancellation);
        if (await SeasonUpdate.CloseAsync(await lists.NamedAsync(names, cancellation), reason, commands, by) is { } refusal)
        {
            return refusal;
        }

        return await lists.NamedAsync(names, cancellation);
    }

    /// <summary>No import of its studies, and no other version, comes between the check and the change.</summary>
    private static List<string> SubjectsOf(Season season) =>
        [$"protocol:{Name.Fold(season.Protocol.Name)}", .. season.Studies.Select(study => Name.Fold(study.Name))];

    private async Task<Outcome<ImportedStudies>> StoreAsync(
        ProtocolRevision revision, SeasonUpdate studies, string by, CancellationToken cancellation)
    {
        var name = revision.Sent.Protocol.Name;
        var last = revision.Stored?.Last;
        if (last is null || revision.IsNewVersion)
        {
            last = ProtocolEvent.After(last, name, revision.ToContent(), by, clock.GetUtcNow());
            if (JsonSerializer.SerializeToUtf8Bytes(last, StrictJson.Stored).Length > MostStoredBytes)
            {
                return Refusal.TooLarge("baseline", "A protocol with its baseline can take at most 16 MiB.");
            }

            if (await log.AppendAsync(last) is { } refusal)
            {
                return refusal;
            }
        }

        var applied = await studies.RunAsync(dryRun: false, cancellation);
        if (applied.IsRefused)
        {
            return applied;
        }

        if (last.Type == ProtocolEventType.Applied)
        {
            await log.ConfirmAsync();
            return applied;
        }

        return await log.AppendAsync(ProtocolEvent.After(last, name, content: null, by, clock.GetUtcNow())) ?? applied;
    }
}
