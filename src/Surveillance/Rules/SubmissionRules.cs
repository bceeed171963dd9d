namespace Sequential.Surveillance;

/// <summary>A submission is applied whole or not at all, and at most once.</summary>
public static class SubmissionRules
{
    /// <summary>Starts what an import's events record as their submission.</summary>
    public const string ImportPrefix = "import:";

    internal static Outcome<Decided> Submit(StudyState state, SubmitReports command)
    {
        var submission = command.Submission;
        var check = SubmissionCheck.Check(state, submission);
        if (check.IsRefused)
        {
            return check.Refusal;
        }

        var extractions = check.Value.Parts;
        var blank = BlankEvent(submission, check.Value);
        if (submission.Id is { } id && state.Submissions.TryGetValue(id, out var earlierDigest))
        {
            var duplicate = new Receipt { Duplicate = true, Unchanged = extractions.Sum(reports => reports.Count) };
            return earlierDigest == blank.Digest ? new Decided(Change.None(state), duplicate) : IdReused(id);
        }

        var screening = command.ScreenedAt is { } now ? new Screening(submission, now) : null;
        var change = Change.None(state);
        var receipt = new Receipt { LeftOut = check.Value.LeftOut };
        var isImport = command.RecordedAs is { } name && RecentSubmissions.IsImport(name);
        var recordsRepeats = command.RecordedAs is not null && state.Recent.NeedsRepeatsOf(command.RecordedAs)
            && (isImport || command.ClusterLevel >= Release.Third);
        foreach (var reports in extractions)
        {
            var reception = new Reception(change.State);
            reports.ForEach(reception.Add);

            var isFirst = change.Events.IsEmpty;
            var header = isFirst ? blank : blank with { Id = null, Digest = null, Continues = true };
            if (recordsRepeats && !isImport && header.Id is null && !reception.ChangesStudy)
            {
                header = header with { OnlyRepeats = true };
            }

            var received = reception.ToEvent(header, namesRepeats: command.ClusterLevel >= Release.Second);

            // An id is recorded even when it brings nothing new: were it delivered again after a revision, it would undo that.
            var mustRecord = header.Id is not null || recordsRepeats;
            var decided = TakeInThenLook(change, reception, received, mustRecord, screening, past: null);
            if (decided.IsRefused)
            {
                return decided;
            }

            change = decided.Value.Change;
            receipt = Receipts.Sum(receipt, decided.Value.Receipt);
        }

        return new Decided(change, receipt);
    }

    internal static Outcome<Decided> Resubmit(StudyState state, ResubmitReports command)
    {
        var recorded = command.Recorded;
        var reception = new Reception(state);
        var soFar = state;
        var reportsBefore = 0;
        foreach (var part in command.Parts.Where(part => part.Count > 0))
        {
            var check = SubmissionCheck.Check(soFar, RecordedReports.AsSent(recorded, part), whole: false);
            if (check.IsRefused)
            {
                return RecordedReports.Placed(check.Refusal.Problems[0], reportsBefore);
            }

            foreach (var report in check.Value.Reports)
            {
                reception.Add(report);
            }

            if (reception.Problems is [var clash, ..])
            {
                return RecordedReports.Placed(clash, reportsBefore);
            }

            if (command.MustMatch)
            {
                if (RecordedReports.Mismatch(part, reception.Listed, reportsBefore) is { } mismatch)
                {
                    return mismatch;
                }

                // One event can hold 250,000 reports, which an audit does not keep.
                reception.Listed.Clear();
            }

            soFar = reception.SoFar with { Weeks = recorded.Weeks ?? state.Weeks };
            reportsBefore += part.Count;
        }

        var received = command.MustMatch ? recorded : reception.ToEvent(recorded, namesRepeats: false);
        return TakeInThenLook(Change.None(state), reception, received, command.MustRecord, screening: null, past: null);
    }

    internal static Outcome<Decided> Restore(StudyState state, RestoreReports command, PastLooks? past)
    {
        var reception = new Reception(state);
        foreach (var report in command.Reports)
        {
            reception.Add(report, mayClash: !command.WereCounted);
        }

        var received = reception.ToEvent(command.Recorded, namesRepeats: false);
        return TakeInThenLook(Change.None(state), reception, received, received.Reports.Count > 0, screening: null, past);
    }

    /// <summary>Records one extraction, and takes the looks that it makes due.</summary>
    private static Outcome<Decided> TakeInThenLook(
        Change change, Reception reception, ReportsReceived received, bool mustRecord, Screening? screening, PastLooks? past)
    {
        if (reception.Problems.Count > 0)
        {
            return Refusal.Invalid(reception.Problems);
        }

        var before = change.State;
        var receipt = reception.Receipt;
        if (before.ClosedReason is not null && receipt.Added + receipt.Revised > 0)
        {
            return AnalystRules.IsClosed(before);
        }

        if (before.ClosedReason is not null || !(reception.ChangesStudy || mustRecord))
        {
            return new Decided(change, receipt);
        }

        var after = reception.Finish(received);
        if (TooMany(after) is { } tooMany)
        {
            return tooMany;
        }

        var screened = screening?.Of(before, after, reception.Listed) ?? new Receipt();
        if (screened.IsRefused)
        {
            return screened.Refusal;
        }

        var recorded = new Change(after, change.Events.Add(received));
        return new Decided(LookRules.TakeDueLooks(recorded, past), Receipts.Sum(receipt, screened.Value));
    }

    private static ReportsReceived BlankEvent(Submission submission, Extractions extractions)
    {
        var cumulative = submission.Cumulative ?? false;
        var hasWeeks = extractions.Reports.First().Entry.Period.Kind == PeriodKind.Week;
        var weeks = hasWeeks && submission.Weeks == WeekCalendar.Mmwr ? submission.Weeks : null;
        return new()
        {
            Id = submission.Id,
            Digest = submission.Id is null ? null : Digest(extractions.Reports, cumulative, weeks),
            Cumulative = cumulative,
            Weeks = weeks,
            Reports = [],
            Repeated = 0,
        };
    }

    private static Refusal IdReused(string id) =>
        Refusal.Conflict("id", $"Submission {Text.Quote(id)} was received before with other content. A correction needs a new id.");

    private static Refusal? TooMany(StudyState state)
    {
        if (state.Received.Sources.Count > Limits.SourcesPerStudy)
        {
            return Refusal.TooLarge("reports", "A study can have at most 200,000 combinations of site and stratum.");
        }

        var held = state.Uncounted.Keys.Count(period => !state.CountedPeriods.Contains(period));
        if ((state.Summary?.Periods ?? 0) + state.CountedPeriods.Count + held > Limits.PeriodsPerStudy)
        {
            return Refusal.TooLarge("reports", "A study can have at most 20,000 periods.");
        }

        return null;
    }

    /// <summary>Stored with the id, so it must stay as it is. Order, spelling and layout do not change it.</summary>
    private static string Digest(IEnumerable<CheckedReport> reports, bool cumulative, WeekCalendar? weeks)
    {
        var content = reports
            .OrderBy(report => report.Entry.Period)
            .ThenBy(report => report.Source.Site?.Key, StringComparer.Ordinal)
            .ThenBy(report => report.Source.Stratum?.Key, StringComparer.Ordinal)
            .SelectMany(
                report => report.Report.AsSent(),
                (report, sent) => sent with { Site = report.Source.Site?.Key, Stratum = report.Source.Stratum?.Key });
        return Chain.Digest(new Submission { Cumulative = cumulative, Weeks = weeks, Reports = [.. content] });
    }
}
