using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Ingest;

/// <summary>Who asks for a correction of many studies, and how.</summary>
public sealed record Correcting(string By, bool DryRun, IProgress<ImportProgress>? Progress = null)
{
    /// <summary>Keeps an amendment to the studies with this in their name, title, product or outcome.</summary>
    public string? Search { get; init; }
}

/// <summary>Withdraws all that an import stored.</summary>
/// <param name="Reason">Why, for the record. Required.</param>
/// <param name="Confirmation">The code that a dry run gave. With it, nothing is withdrawn that the dry run did not show.</param>
public sealed record ImportWithdrawal(string? Reason, string? Confirmation = null);

/// <summary>Corrects many studies, each in a commit of its own. If that is cut off, running it again finishes it.</summary>
public sealed class NetworkCorrections(StudyCommands commands, NetworkMembers members, Turns turns, ImportRecords records)
{
    /// <summary>It waits for a run of that import which is under way, and a later run waits for it.</summary>
    public async Task<Outcome<CorrectedStudies>> WithdrawImportAsync(
        string id, ImportWithdrawal request, Correcting how, CancellationToken cancellation)
    {
        if (CorrectionRules.ReasonFaults(request.Reason).ToList() is [_, ..] faults)
        {
            return Refusal.Invalid(faults);
        }

        var unknown = Refusal.NotFound("id", $"No import with the id {Text.Quote(id)} has stored anything.");
        if (Text.Fault(id, Limits.IdLength) is not null)
        {
            return unknown;
        }

        id = id.Trim();
        await using var turn = await turns.TakeAsync([ImportId.SubmissionOf(id)], cancellation);
        if (await AwaitLateCommitsAsync(id, how, cancellation) is { } unsettled)
        {
            return unsettled;
        }

        var studies = await members.OfImportAsync(ImportId.SubmissionOf(id), cancellation);
        if (studies.Count == 0)
        {
            return unknown;
        }

        var confirmation = ConfirmationOf(studies);
        if (request.Confirmation is { } given && given.Trim() != confirmation)
        {
            return CorrectionRules.NotAsShown;
        }

        var outcome = await WithdrawAsync(id, studies, request.Reason?.Trim() ?? "", how, cancellation);
        return outcome.Select(done => done with { Confirmation = how.DryRun ? confirmation : null });
    }

    /// <summary>
    /// Amends every open study that lists <paramref name="listing"/>, or else a site to drop or leave out, or else any.
    /// </summary>
    public async Task<Outcome<CorrectedStudies>> AmendAsync(
        Amendment amendment, string? listing, Correcting how, CancellationToken cancellation)
    {
        if (amendment.BaselineRates?.Count > 0)
        {
            return Refusal.Invalid("baselineRates", "A baseline rate is amended in one study at a time.");
        }

        if (amendment.Limit is not null)
        {
            return Refusal.Invalid("limit", "A limit is amended in one study at a time, or for a season by its protocol.");
        }

        var wanted = KeysOf(listing is null ? [.. amendment.DropSites ?? [], .. amendment.LeaveOutSites ?? []] : [listing]);
        List<(string Study, Amendment Request)> studies =
        [
            .. from study in await members.WithSitesAsync(how.Search, cancellation)
               let sites = KeysOf(study.Sites)
               where wanted.Count == 0 || wanted.Overlaps(sites)
               let dropped = amendment.DropSites?.Where(site => sites.Overlaps(KeysOf([site]))).ToList()
               let leftOut = amendment.LeaveOutSites?.Where(site => sites.Overlaps(KeysOf([site]))).ToList()
               where dropped?.Count > 0 || leftOut?.Count > 0 || amendment.AddSites?.Count > 0 || wanted.Count == 0
               select (study.Study, amendment with { DropSites = dropped, LeaveOutSites = leftOut }),
        ];
        if (studies.Count == 0)
        {
            return Refusal.Conflict("", "No open study lists such a site.");
        }

        // One study's refusal must come before another is changed.
        var correction = await CorrectionOfAsync(studies, commands.AmendAsync, cancellation);
        var check = await correction.RunAsync("checking", how with { DryRun = true }, cancellation);
        return check.IsRefused || how.DryRun ? check : await correction.RunAsync("amending", how, cancellation);
    }

    private static HashSet<string> KeysOf(IEnumerable<string?>? sites) =>
        [.. (sites ?? []).Select(site => Name.TryParse(site, out var name, out _) ? name.Key : "")];

    /// <summary>It covers what is withdrawn already, so that the same code finishes a withdrawal that was cut off.</summary>
    private static string ConfirmationOf(List<ImportedStudy> studies) => Convert.ToHexStringLower(
        SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(studies.Select(study => new { study.Study, study.Versions }))), 0, 8);

    /// <summary>
    /// The last calls of an import that was cut off may still be in their studies' hands. A study answers calls in order, so
    /// once each has answered a dry run, the logs hold all that the import will ever store.
    /// </summary>
    private async Task<Refusal?> AwaitLateCommitsAsync(string id, Correcting how, CancellationToken cancellation)
    {
        Refusal? unavailable = null;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = 32, CancellationToken = cancellation };
        await Parallel.ForEachAsync(await records.UnfinishedAsync(id, cancellation), parallel, async (study, _) =>
        {
            var answer = unavailable ?? await commands.SubmitAsync(new() { Study = study }, how.By, dryRun: true);
            if (answer.Refusal?.Kind == RefusalKind.Unavailable)
            {
                unavailable = answer.Refusal;
            }
        });
        return unavailable;
    }

    private async Task<Outcome<CorrectedStudies>> WithdrawAsync(
        string id, List<ImportedStudy> studies, string reason, Correcting how, CancellationToken cancellation)
    {
        // A study that has the import several times loses them all in one step, so that no replay shows a state in between.
        List<(string Study, Withdrawal Request)> withdrawals =
        [
            .. from study in studies
               let others = study.Versions.Length > 1 ? study.Versions[1..] : null
               select (study.Study, new Withdrawal { Version = study.Versions[0], AlsoVersions = others, Reason = reason }),
        ];
        var correction = await CorrectionOfAsync(withdrawals, commands.WithdrawAsync, cancellation);
        if (how.DryRun)
        {
            return await correction.RunAsync("withdrawing", how, cancellation);
        }

        await records.BeginWithdrawalAsync(id, how.By, reason);
        var outcome = await correction.RunAsync("withdrawing", how, cancellation);
        if (outcome.Refusal is null or { Kind: RefusalKind.Conflict })
        {
            await records.FinishWithdrawalAsync(id);
        }

        return outcome;
    }

    private async Task<NetworkCorrection<T>> CorrectionOfAsync<T>(
        List<(string Study, T Request)> studies, CorrectStudy<T> correct, CancellationToken cancellation)
    {
        var largestLog = await members.LargestLogAsync([.. studies.Select(one => ServerImports.KeyOf(one.Study))], cancellation);
        return new(studies, correct, largestLog);
    }
}
