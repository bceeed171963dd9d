using System.Security.Cryptography;
using System.Text;

namespace Sequential.Surveillance;

/// <summary>Says what a correction did, from its event and the study on either side of it.</summary>
internal static class CorrectionAnswers
{
    private const int ReportsListed = 100;

    public static Corrected Of(StudyState before, Change change)
    {
        var after = change.State;
        var replayed = (change.Events[0] as HistoryCorrected)?.Replayed;
        var withdrawal = change.Events[0] as ReportsWithdrawn;
        var made = after.Corrections[^1];
        var looksBefore = before.Inputs?.Looks.Select(taken => taken.Look).ToList() ?? [];
        var named = withdrawal is null ? null : before.Inputs?.NamedBy(withdrawal);
        return new(
            // Only a stored correction has a time.
            DryRun: made.At is null,
            made.At is null ? CorrectionWording.Proposal(change.Events[0]) : made.Summary,
            withdrawal?.Count ?? 0,
            [.. Withdrawn(before, named ?? [])],
            Before: before.ToStudy() with { Looks = looksBefore },
            After: after.ToStudy() with { Looks = change.Events.Aggregate(looksBefore.ToList(), StudyHistory.LooksAfter) },
            replayed?.Retracts ?? false,
            replayed?.Raises ?? (before.Signal is null && after.Signal is not null),
            [.. UnknownRepeats(before, withdrawal), .. made.At is null ? Cautions(change.Events[0], before, after) : []])
        {
            Confirmation = made.At is null && named is not null ? ConfirmationOf(named) : null,
        };
    }

    /// <summary>What should make whoever reads a dry run think again.</summary>
    private static IEnumerable<Warning> Cautions(StudyEvent fact, StudyState before, StudyState after) => fact switch
    {
        ReportsWithdrawn { Version: not null } withdrawal => KeptByRepeats(before, withdrawal, after),
        RatesAmended amended => UnusedStrata(before, amended),
        _ => [],
    };

    private static IEnumerable<Warning> KeptByRepeats(StudyState before, ReportsWithdrawn withdrawal, StudyState after)
    {
        var kept = (before.Inputs?.NamedBy(withdrawal) ?? []).Select(named => named.Arrival)
            .Where(one => after.Received[one.Source].Find(one.Entry.Period) is { } left && left.Counts == one.Entry.Counts)
            .ToList();
        if (kept is [var first, ..])
        {
            yield return new(
                DataCheck.Withdrawn.Word(),
                $"The values of {Wording.Count(kept.Count, "withdrawn report")}, from period {first.Entry.Period} on, were also "
                + "sent in another submission, and so still count. To be rid of them, withdraw by period.");
        }
    }

    /// <summary>A new stratum needs its rate before it can report, so this may be right. It may also be a misspelling.</summary>
    private static IEnumerable<Warning> UnusedStrata(StudyState before, RatesAmended amended)
    {
        var reported = before.Received.Sources.Keys.Select(source => source.Stratum).ToHashSet();
        return from rate in amended.BaselineRates
               where reported.Count > 0 && !reported.Contains(Source.Of(null, rate.Stratum).Stratum)
               select new Warning(
                   DataCheck.Spelling.Word(),
                   (rate.Stratum is { } name ? $"No report has the stratum {Text.Quote(name)}" : "Every report has a stratum")
                   + ", so this rate changes no expected count. Check it against the strata that the sites report.");
    }

    /// <summary>A code that stands for exactly these reports, in whatever order they are listed.</summary>
    public static string ConfirmationOf(List<(Batch Batch, Arrival Arrival)> named)
    {
        var reports =
            from report in named
            let source = report.Arrival.Source
            select $"{report.Batch.Version}\t{report.Arrival.Entry.Period}\t{source.Site?.Key}\t{source.Stratum?.Key}";
        var all = string.Join('\n', reports.Order(StringComparer.Ordinal));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(all)), 0, 8);
    }

    private static IEnumerable<WithdrawnReport> Withdrawn(StudyState before, List<(Batch Batch, Arrival Arrival)> all) =>
        from named in all.Take(ReportsListed)
        from report in named.Arrival.Entry.ToReport(named.Arrival.Source, before.Design.Ratio).AsSent()
        select new WithdrawnReport(named.Batch.Version, report);

    private static IEnumerable<Warning> UnknownRepeats(StudyState before, ReportsWithdrawn? withdrawal) =>
        (before.Inputs?.All ?? []).OfType<Batch>()
            .Where(later => later.Submission > (withdrawal?.AlsoVersions?[^1] ?? withdrawal?.Version) && later.HasUnknownRepeats)
            .Take(1)
            .Select(later => new Warning(
                DataCheck.Withdrawn.Word(),
                $"The submission of version {later.Version} repeated reports, and the log does not say which. "
                + "If any withdrawn report was rightly sent again, send it once more."));
}
