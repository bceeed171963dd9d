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
        return new(
            // Only a stored correction has a time.
            DryRun: made.At is null,
            made.Summary,
            withdrawal?.Count ?? 0,
            withdrawal is null ? [] : [.. Withdrawn(before, withdrawal)],
            Before: before.ToStudy() with { Looks = looksBefore },
            After: after.ToStudy() with { Looks = change.Events.Aggregate(looksBefore.ToList(), StudyHistory.LooksAfter) },
            replayed?.Retracts ?? false,
            replayed?.Raises ?? (before.Signal is null && after.Signal is not null),
            withdrawal?.Version is { } version ? [.. UnknownRepeats(before, version)] : []);
    }

    private static IEnumerable<WithdrawnReport> Withdrawn(StudyState before, ReportsWithdrawn withdrawal) =>
        from named in (before.Inputs?.NamedBy(withdrawal) ?? []).Take(ReportsListed)
        from report in named.Arrival.Entry.ToReport(named.Arrival.Source, before.Design.Ratio).AsSent()
        select new WithdrawnReport(named.Batch.Version, report);

    private static IEnumerable<Warning> UnknownRepeats(StudyState before, long submission) =>
        (before.Inputs?.All ?? []).OfType<Batch>()
            .Where(later => later.Submission > submission && later.HasUnknownRepeats)
            .Take(1)
            .Select(later => new Warning(
                DataCheck.Withdrawn.Word(),
                $"The submission of version {later.Version} repeated reports, and the log does not say which. "
                + "If any withdrawn report was rightly sent again, send it once more."));
}
