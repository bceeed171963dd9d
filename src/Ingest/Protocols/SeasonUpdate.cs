namespace Sequential.Ingest;

/// <summary>Brings a protocol's studies in line with a version of it, by the commands that an analyst would give each.</summary>
/// <remarks>
/// A study is asked only for what differs between the versions. What an analyst has amended in one study therefore stays.
/// </remarks>
/// <param name="revision">The version, and those before it.</param>
/// <param name="registered">Those of their studies that exist.</param>
/// <param name="commands">The way to the studies.</param>
/// <param name="by">Who sent the version.</param>
internal sealed class SeasonUpdate(ProtocolRevision revision, List<Study> registered, StudyCommands commands, string by)
{
    private const int ClosedAtOnce = 64;

    private readonly Dictionary<string, Study> _registered = registered.ToDictionary(study => Name.Fold(study.Name));

    /// <returns>Null once each is closed.</returns>
    public static async Task<Refusal?> CloseAsync(IEnumerable<Study> studies, string? reason, StudyCommands commands, string by)
    {
        Refusal? stopped = null;
        var open = studies.Where(study => study.Status != StudyStatus.Closed);
        await Parallel.ForEachAsync(open, new ParallelOptions { MaxDegreeOfParallelism = ClosedAtOnce }, async (study, _) =>
        {
            // A conflict says that it has been closed meanwhile.
            var refusal = stopped is null ? (await commands.CloseAsync(study.Name, reason, by)).Refusal : null;
            if (refusal is { Kind: not RefusalKind.Conflict })
            {
                var partly = new Problem("", $"Study {Text.Quote(study.Name)} was not closed. Run it again to close the rest.");
                stopped = refusal with { Problems = [.. refusal.Problems, partly] };
            }
        });
        return stopped;
    }

    public async Task<Outcome<ImportedStudies>> RunAsync(bool dryRun, CancellationToken cancellation)
    {
        var updated = await revision.Sent.RegisterAsync(
            new() { DryRun = dryRun },
            (study, wanted, isCheck) => UpdateAsync(study, wanted, isCheck, cancellation),
            cancellation);
        if (updated.IsRefused || dryRun)
        {
            return updated;
        }

        // No study is ever deleted, so one that the protocol no longer has is closed.
        var removed = registered.Where(study => revision.Sent.Find(study.Name) is null);
        return await CloseAsync(removed, revision.Reason, commands, by) ?? updated;
    }

    private async Task<Outcome<Registered>> UpdateAsync(string name, Registration wanted, bool dryRun, CancellationToken stop)
    {
        var earlier = revision.Earlier.Select(season => season.Find(name)).OfType<SeasonStudy>().ToList();
        if (!_registered.TryGetValue(Name.Fold(name), out var study))
        {
            return await commands.RegisterAsync(name, wanted, by, dryRun, stop);
        }

        if (earlier.Count == 0)
        {
            // A study that was registered by itself is taken over, if it is the same.
            return study.Status == StudyStatus.Closed
                ? Refusal.Conflict("", "A study of this name is closed, and cannot be opened again. Choose another name.")
                : await commands.RegisterAsync(name, wanted, by, dryRun, stop);
        }

        var steps = new StudyAmendments(earlier, revision.Sent.Find(name)!, study);
        return steps.Objection ?? await AmendAsync(study, steps, dryRun, stop);
    }

    private async Task<Outcome<Registered>> AmendAsync(Study study, StudyAmendments steps, bool dryRun, CancellationToken stop)
    {
        var result = new Registered(study, Created: false, Edited: false);
        if (steps.Description is { } description)
        {
            var described = await commands.RegisterAsync(study.Name, description, by, dryRun, stop);
            if (described.IsRefused)
            {
                return described;
            }

            result = described.Value;
        }

        foreach (var (amendment, rescaledLimit) in steps.Steps(revision.Reason, revision.From))
        {
            // A conflict says that there is nothing left to change.
            var amended = await commands.AmendAsync(study.Name, amendment, by, dryRun, rescaledLimit);
            if (amended.Refusal is { Kind: not RefusalKind.Conflict } refusal)
            {
                return refusal;
            }

            if (amended.Value is { After: var after })
            {
                result = new(after with { Looks = null }, Created: false, Edited: true);
            }
        }

        return result;
    }
}
