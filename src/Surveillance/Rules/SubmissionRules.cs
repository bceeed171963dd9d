namespace Sequential.Surveillance;

/// <summary>A submission is applied whole or not at all, and at most once.</summary>
public static class SubmissionRules
{
    /// <summary>Starts what an import's events record as their submission.</summary>
    public const string ImportPrefix = "import:";

    internal static Outcome<Decided> Submit(StudyState state, SubmitReports command)
    {
        var own = OwnCounts.Of(state, command.Submission);
        if (own.IsRefused)
        {
            return own.Refusal;
        }

        var submission = own.Value;
        var check = SubmissionCheck.Check(state, submission);
        if (check.IsRefused)
        {
            return check.Refusal;
        }

        var extractions = check.Value.Parts;
        var blank = BlankEvent(state, command with { Submission = submission }, check.Value);
        if (submission.Id is { } id && state.Submissions.TryGetValue(id, out var earlierDigest))
        {
            var duplicate = new Receipt { Duplicate = true, Unchanged = extractions.Sum(reports => reports.Count) };
            return earlierDigest == blank.Digest ? new Decided(Change.None(state), duplicate) : IdReused(id);
        }

        // What comes after a deadline counts from the next cycle, whether or not the deadline has been acted on yet.
        var change = command.ReceivedAt is { } receivedAt ? CycleRules.PassDeadlines(state, receivedAt) : Change.None(state);
        var eventsBefore = change.Events.Count;
        var receipt = new Receipt { LeftOut = check.Value.LeftOut };
        var isImport = command.RecordedAs is { } name && RecentSubmissions.IsImport(name);
        var recordsRepeats = command.RecordedAs is not null && state.Recent.NeedsRepeatsOf(command.RecordedAs)
            && (isImport || command.ClusterLevel >= Release.Third);
        foreach (var sent in extractions)
        {
            var isFirst = change.Events.Count == eventsBefore;
            var header = isFirst ? blank : blank with { Id = null, Digest = null, Continues = true };
            var reports = submission.WholeExtraction == true ? VanishedRows.Completed(change.State, submission, sent) : sent;
            if (EventsByOnset.LaterPeriodsFault(change.State, reports, submission.Weeks) is { } incomplete)
            {
                return incomplete;
            }

            var reception = new Reception(change.State, header);
            reports.ForEach(reception.Add);
            var received = reception.ToEvent(namesRepeats: command.ClusterLevel >= Release.Second);
            var onlyRepeats = !reception.Intake.ChangesStudy && reception.Redated.Count == 0;
            if (recordsRepeats && !isImport && header.Id is null && onlyRepeats)
            {
                received = received with { OnlyRepeats = true };
            }

            // An id is recorded even when it brings nothing new: were it delivered again after a revision, it would undo that.
            var mustRecord = header.Id is not null || recordsRepeats;
            var screening = command.ScreenedAt is { } now ? new Screening(submission, reports, now) : null;
            var decided = TakeInThenLook(change, reception, received, mustRecord, screening, past: null);
            if (decided.IsRefused)
            {
                return decided;
            }

            change = decided.Value.Change;
            receipt = Receipts.Sum(receipt, decided.Value.Receipt);
        }

        if (submission.Accepted is not { } acceptance)
        {
            return new Decided(change, receipt);
        }

        var accepted = AcceptanceRules.Accept(change, acceptance);
        return accepted.IsRefused ? accepted.Refusal.Within("accepted") : new Decided(accepted.Value, receipt);
    }

    internal static Outcome<Decided> Resubmit(StudyState state, ResubmitReports command)
    {
        var recorded = command.Recorded;
        var reception = new Reception(state, recorded);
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

            soFar = reception.Intake.SoFar;
            reportsBefore += part.Count;
        }

        var decided = reception.ToEvent(namesRepeats: false);
        var received = command.MustMatch
            ? recorded
            : decided with { Repeats = [.. decided.Repeats ?? [], .. recorded.Repeats ?? []] };
        return TakeInThenLook(Change.None(state), reception, received, command.MustRecord, screening: null, past: null);
    }

    internal static Outcome<Decided> Restore(StudyState state, RestoreReports command, PastLooks? past)
    {
        var reception = new Reception(state, command.Recorded);
        foreach (var report in command.Reports)
        {
            reception.Add(report, mayClash: !command.WereCounted);
        }

        var received = reception.ToEvent(namesRepeats: false);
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
        var after = reception.Intake.Finish(received);
        var receipt = reception.Intake.Tally.Receipt;
        if (before.ClosedReason is not null && receipt.Added + receipt.Revised > 0)
        {
            return AnalystRules.IsClosed(before);
        }

        if (before.ClosedReason is not null || !(reception.Intake.ChangesStudy || mustRecord))
        {
            return new Decided(change, receipt);
        }

        if (TooMany(after) is { } tooMany)
        {
            return tooMany;
        }

        var screened = screening?.Of(before, after, reception) ?? new Receipt();
        if (screened.IsRefused)
        {
            return screened.Refusal;
        }

        var recorded = new Change(after, change.Events.Add(received));
        return new Decided(LookRules.TakeDueLooks(recorded, past), Receipts.Sum(receipt, screened.Value));
    }

    private static ReportsReceived BlankEvent(StudyState state, SubmitReports command, Extractions extractions)
    {
        var submission = command.Submission;
        var hasWeeks = extractions.Reports.First().Entry.Period.Kind == PeriodKind.Week;
        var weeks = hasWeeks && submission.Weeks == WeekCalendar.Mmwr ? submission.Weeks : null;
        return new()
        {
            Id = submission.Id,
            Digest = submission.Id is null ? null : Digest(extractions.Reports, submission, weeks),
            Cumulative = submission.Cumulative ?? false,
            Weeks = weeks,
            ReceivedAt = state.Registration.Gate == GateKind.Cycle ? ToTheSecond(command.ReceivedAt) : null,
            Reports = [],
            Repeated = 0,
        };
    }

    private static DateTimeOffset? ToTheSecond(DateTimeOffset? time) =>
        time is { } exact ? DateTimeOffset.FromUnixTimeSeconds(exact.ToUnixTimeSeconds()) : null;

    private static Refusal IdReused(string id) =>
        Refusal.Conflict(
            "id", $"Submission {Text.Quote(id)} was received before with other content. A correction needs a new id.");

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

        if (state.Waiting.Sum(waiting => waiting.Reports.Count) > Limits.WaitingReportsPerStudy)
        {
            return Refusal.TooLarge("reports", "At most 2,000,000 reports can wait in one study. Release the cycles that wait.");
        }

        if (state.Received.Total.SampleSize > Limits.Count)
        {
            return Refusal.Invalid("reports", "This takes the study's total past 1,000,000,000.");
        }

        return null;
    }

    /// <summary>Stored with the id, so it must stay as it is. Order, spelling and layout do not change it.</summary>
    private static string Digest(IEnumerable<CheckedReport> reports, Submission submission, WeekCalendar? weeks)
    {
        var content = reports
            .OrderBy(report => report.Entry.Period)
            .ThenBy(report => report.Source.Site?.Key, StringComparer.Ordinal)
            .ThenBy(report => report.Source.Stratum?.Key, StringComparer.Ordinal)
            .SelectMany(
                report => report.Report.AsSent(),
                (report, sent) => sent with { Site = report.Source.Site?.Key, Stratum = report.Source.Stratum?.Key });
        return Chain.Digest(new Submission
        {
            Cumulative = submission.Cumulative ?? false,
            WholeExtraction = submission.WholeExtraction == true ? true : null,
            Weeks = weeks,
            Reports = [.. content],
        });
    }
}
