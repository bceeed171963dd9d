using System.Collections.Concurrent;

namespace Sequential.Ingest;

/// <summary>Who asks for a correction of many studies, and how.</summary>
public sealed record Correcting(string By, bool DryRun, IProgress<ImportProgress>? Progress = null);

/// <summary>Corrects many studies, each in a commit of its own. If that is cut off, running it again finishes it.</summary>
public sealed class NetworkCorrections(StudyCommands commands, NetworkMembers members)
{
    /// <summary>Each holds a study's whole log in memory. Fewer would not share commits.</summary>
    private const int AtOnce = 32;

    public async Task<Outcome<CorrectedStudies>> WithdrawImportAsync(
        string id, string? reason, Correcting how, CancellationToken cancellation)
    {
        if (CorrectionRules.ReasonFaults(reason).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var known = Text.Fault(id, Limits.IdLength) is null;
        var studies = known ? await members.OfImportAsync(ServerImports.SubmissionOf(id.Trim()), cancellation) : [];
        var withdrawals =
            from study in studies
            from version in study.Versions
            select (study.Study, new Withdrawal { Version = version, Reason = reason });
        return studies.Count == 0
            ? Refusal.NotFound("id", $"No import with the id {Text.Quote(id)} has stored anything.")
            : await RunAsync([.. withdrawals], commands.WithdrawAsync, "withdrawing", how, cancellation);
    }

    /// <summary>
    /// Amends every open study that lists <paramref name="listing"/>, or else a site to drop, or else any.
    /// </summary>
    public async Task<Outcome<CorrectedStudies>> AmendAsync(
        Amendment amendment, string? listing, Correcting how, CancellationToken cancellation)
    {
        if (amendment.BaselineRates?.Count > 0)
        {
            return Refusal.Invalid("baselineRates", "A baseline rate is amended in one study at a time.");
        }

        var wanted = Keys(listing is null ? amendment.DropSites : [listing]);
        List<(string, Amendment)> studies =
        [
            .. from study in await members.WithSitesAsync(cancellation)
               let sites = Keys(study.Sites)
               where wanted.Count == 0 || wanted.Overlaps(sites)
               let dropped = amendment.DropSites?.Where(site => sites.Overlaps(Keys([site]))).ToList()
               where dropped?.Count > 0 || amendment.AddSites?.Count > 0 || wanted.Count == 0
               select (study.Study, amendment with { DropSites = dropped }),
        ];
        if (studies.Count == 0)
        {
            return Refusal.Conflict("", "No open study lists such a site.");
        }

        // One study's refusal must come before another is changed.
        var check = await RunAsync(studies, commands.AmendAsync, "checking", how with { DryRun = true }, cancellation);
        return check.IsRefused || how.DryRun
            ? check
            : await RunAsync(studies, commands.AmendAsync, "amending", how, cancellation);

        static HashSet<string> Keys(IEnumerable<string?>? sites) =>
            [.. (sites ?? []).Select(site => Name.TryParse(site, out var name, out _) ? name.Key : "")];
    }

    private static async Task<Outcome<CorrectedStudies>> RunAsync<T>(
        List<(string Study, T Request)> studies, Func<string, T, string, bool, Task<Outcome<Corrected>>> correct, string stage,
        Correcting how, CancellationToken cancellation)
    {
        var (results, refusals, done) = (new CorrectedStudy?[studies.Count], new ConcurrentQueue<Refusal>(), 0);
        var isDown = false;
        var options = new ParallelOptions { MaxDegreeOfParallelism = AtOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, studies.Count, options, async (index, _) =>
        {
            // One study's fault must not keep the others from being put right, but an outage would fail them all.
            if (Volatile.Read(ref isDown))
            {
                return;
            }

            // A conflict says that there is nothing left to change.
            var (study, request) = studies[index];
            var outcome = await correct(study, request, how.By, how.DryRun);
            results[index] = outcome.Value is { } corrected ? CorrectedStudy.Of(corrected) : null;
            if (outcome.Refusal is { Kind: not RefusalKind.Conflict } refusal)
            {
                var named = refusal.Problems.Select(one => one with { Message = $"Study {Text.Quote(study)}: {one.Message}" });
                refusals.Enqueue(refusal with { Problems = [.. named] });
                isDown |= refusal.Kind == RefusalKind.Unavailable;
            }

            how.Progress?.Report(new(stage, Interlocked.Increment(ref done), studies.Count));
        });

        List<CorrectedStudy> changed = [.. results.OfType<CorrectedStudy>()];
        var partly = new Problem("", $"{Wording.Count(changed.Count, "other study was", "other studies were")} corrected. "
            + "Run it again to finish it, once the cause is gone.");
        var problems = refusals.Take(100).SelectMany(refusal => refusal.Problems);
        return refusals.TryPeek(out var first)
            ? first with { Problems = [.. problems, .. how.DryRun ? [] : new[] { partly }] }
            : changed.Count == 0 ? Refusal.Conflict("", "This has been done already, in every study that it concerns.")
            : new CorrectedStudies(how.DryRun, changed, studies.Count - changed.Count);
    }
}
