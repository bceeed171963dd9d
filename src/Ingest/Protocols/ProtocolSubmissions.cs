namespace Sequential.Ingest;

/// <summary>Takes a submission that names a protocol, and gives each study its reports.</summary>
/// <remarks>
/// Every study is checked before any is stored. Each part has the submission's id, so sending it again finishes one that was
/// cut off, and counts nothing twice.
/// </remarks>
public sealed class ProtocolSubmissions(ProtocolStore store, StudyCommands commands)
{
    public async Task<Outcome<ImportedReports>> SubmitAsync(
        Submission submission, string by, SiteLimit? sites, CancellationToken cancellation)
    {
        if (submission.Study is not null)
        {
            return Refusal.Invalid("study", "Name a study or a protocol, and not both.");
        }

        // Nothing in them says which study they are of, so every study would get them.
        if (submission is { Onsets: not null } or { ReviewedCases: not null })
        {
            return Refusal.Invalid("", "Onsets and reviewed cases belong to one study. Send them in a submission that names it.");
        }

        var found = sites?.Check(submission) ?? await store.FindAsync(submission.Protocol ?? "", cancellation);
        if (found.IsRefused)
        {
            return found.Refusal;
        }

        var season = found.Value.Season;
        var weeks = season.Protocol.Period.Weeks();
        if (submission.Weeks is { } given && given != (weeks ?? WeekCalendar.Iso))
        {
            return Refusal.Invalid("weeks", $"The protocol's period is {season.Protocol.Period.Word()}, so leave this out.");
        }

        var rows = SubmittedRows.Of(season, submission);
        if (rows.IsRefused)
        {
            return rows.Refusal;
        }

        List<DataCheck> allowed = [.. (submission.Allow ?? []).Select(Words.Parse<DataCheck>).OfType<DataCheck>()];
        var options = new ImportOptions { Strict = submission.Strict ?? false, Read = new() { Weeks = weeks, Allow = allowed } };
        var outcome = await ReportImport.RunAsync(rows.Value, options, SubmitPartAsync, cancellation);
        if (outcome.IsRefused)
        {
            return outcome.Refusal with { Problems = [.. outcome.Refusal.Problems.Select(ByReport)] };
        }

        return outcome.Value with { Warnings = [.. outcome.Value.Warnings.Select(ByReport)] };

        Task<Outcome<Submitted>> SubmitPartAsync(Submission part, bool dryRun)
        {
            var ofStudy = submission with
            {
                Protocol = null,
                Study = part.Study,
                Weeks = part.Weeks,
                Strict = part.Strict,
                Reports = part.Reports,
            };
            return commands.SubmitAsync(ofStudy, by, dryRun, sites);
        }
    }

    // A row's line is its report's place in the submission.
    private static Problem ByReport(Problem problem) => problem with { Report = (int?)problem.Line, Line = null, Column = null };

    private static Warning ByReport(Warning warning) => warning with { Report = (int?)warning.Line, Line = null, Column = null };
}
