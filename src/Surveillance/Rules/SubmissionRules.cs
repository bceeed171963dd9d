namespace Sequential.Surveillance;

/// <summary>A submission's reports that told something new, those that did not, and the state with the former.</summary>
internal sealed record TakenIn(List<CheckedReport> Reports, List<CheckedReport> Repeats, StudyState State);

/// <summary>A submission is applied whole or not at all, and at most once.</summary>
public static class SubmissionRules
{
    /// <summary>Starts what an import's events record as their submission.</summary>
    public const string ImportPrefix = "import:";

    /// <param name="state">The study.</param>
    /// <param name="submission">What was sent.</param>
    /// <param name="now">The time of sending, if what was sent is to be screened for mistakes.</param>
    /// <param name="evenWithoutNews">Whether to record it although it has no id and changes nothing.</param>
    public static Outcome<Change> Decide(
        StudyState state, Submission submission, DateTimeOffset? now = null, bool evenWithoutNews = false)
    {
        var check = SubmissionCheck.Check(state, submission);
        if (check.IsRefused)
        {
            return check.Refusal;
        }

        var (reports, cumulative) = (check.Value, submission.Cumulative ?? false);
        var weeks = submission.Weeks == WeekCalendar.Mmwr && reports[0].Entry.Period.Kind == PeriodKind.Week
            ? submission.Weeks
            : null;
        var digest = submission.Id is null ? null : Digest(reports, cumulative, weeks);
        if (submission.Id is { } id && state.Submissions.TryGetValue(id, out var earlier))
        {
            return earlier == digest
                ? Unrecorded(state, new() { Duplicate = true, Unchanged = reports.Count })
                : Refusal.Conflict(
                    "id", $"Submission {Text.Quote(id)} was received before with other content. A correction needs a new id.");
        }

        var news = News(state, reports);
        if (news.IsRefused)
        {
            return news.Refusal;
        }

        var received = new ReportsReceived
        {
            Id = submission.Id,
            Digest = digest,
            Cumulative = cumulative,
            Weeks = weeks,
            Reports = news.Value.Reports.ConvertAll(report => report.Report),
            Repeated = news.Value.Repeats.Count,
        };
        var receipt = Tally(received);
        if (state.ClosedReason is not null)
        {
            return receipt.Unchanged == reports.Count ? Unrecorded(state, receipt) : AnalystRules.IsClosed(state);
        }

        // An id is recorded even when it brings nothing new: were it delivered again after a revision, it would undo that.
        if (submission.Id is null && received.Reports.Count == receipt.Stale && !evenWithoutNews)
        {
            return Unrecorded(state, receipt);
        }

        received = received with { Repeats = RepeatedRun.Of(news.Value.Repeats, news.Value.State.Received) };
        var change = new Change(Evolution.Conclude(news.Value.State, received), [received]);
        var remarks = TooMany(change.State)
            ?? (now is { } time ? Screening.Of(state, change.State, submission, news.Value.Reports, time) : Remarks.None);
        return remarks.Select(made => LookRules.TakeDueLooks(change) with { Remarks = made });
    }

    /// <summary>Takes in some of a recorded submission's reports again. The caller concludes it, after the last part.</summary>
    internal static Outcome<TakenIn> DecidePart(StudyState state, IEnumerable<Report> reports, ReportsReceived of)
    {
        var check = SubmissionCheck.Check(
            state, new() { Cumulative = of.Cumulative, Weeks = of.Weeks, Reports = [.. reports] }, whole: false);
        var news = check.IsRefused ? check.Refusal : News(state with { Weeks = of.Weeks ?? state.Weeks }, check.Value);
        return (news.IsRefused ? null : TooMany(news.Value.State)) ?? news;
    }

    public static Submitted Answer(Change change)
    {
        var receipt = change.Events is [ReportsReceived received, ..]
            ? Tally(received)
            : change.Unrecorded ?? throw new ArgumentException("No submission made this change.", nameof(change));
        return new(
            receipt with
            {
                Status = change.State.Status,
                Version = change.State.Version,
                NewSites = change.Remarks.NewSites,
                NewStrata = change.Remarks.NewStrata,
                Warnings = change.Remarks.Warnings,
            },
            change.Looks.Count(),
            change.Looks.FirstOrDefault(look => look.Decision == Decision.Signal));
    }

    private static Change Unrecorded(StudyState state, Receipt receipt) => Change.None(state) with { Unrecorded = receipt };

    private static Receipt Tally(ReportsReceived received)
    {
        var (added, revised) = (Count(ReportEffect.Added), Count(ReportEffect.Revised));
        var unchanged = received.Reports.Count + received.Repeated - added - revised;
        return new() { Added = added, Revised = revised, Unchanged = unchanged, Stale = Count(ReportEffect.Stale) };

        int Count(ReportEffect effect) => received.Reports.Count(report => report.Effect == effect);
    }

    /// <summary>The reports that say something which the study does not know yet, each with its effect.</summary>
    internal static Outcome<TakenIn> News(StudyState state, List<CheckedReport> inPeriodOrder)
    {
        List<CheckedReport> news = [], repeats = [];
        List<Problem> problems = [];
        foreach (var sent in inPeriodOrder)
        {
            var (index, source, entry, report) = sent;
            var series = state.Received[source];
            if (Effect(series, entry) is not { } effect)
            {
                repeats.Add(sent);
                continue;
            }

            var next = Evolution.Receive(state, source, entry, effect);
            if (effect is ReportEffect.Added or ReportEffect.Revised
                && Fault(series, entry, report, next.Received.Total) is { } problem)
            {
                problems.Add(problem with { Report = index });
                continue;
            }

            news.Add(effect == report.Effect ? sent : sent with { Report = report with { Effect = effect } });
            state = next;
        }

        return problems.Count > 0 ? Refusal.Invalid(problems) : new TakenIn(news, repeats, state);
    }

    private static ReportEffect? Effect(Series series, Entry entry) => (series.Find(entry.Period), series.Holds(entry)) switch
    {
        (null, _) => ReportEffect.Added,
        ({ } known, false) => entry.ExtractedAt < known.ExtractedAt ? ReportEffect.Stale : ReportEffect.Revised,
        ({ } known, true) => entry.ExtractedAt > (known.ExtractedAt ?? DateTimeOffset.MinValue) ? ReportEffect.Confirmed : null,
    };

    private static Problem? Fault(Series series, Entry entry, ReceivedReport report, Counts total)
    {
        if (total.Observed > Limits.Count || total.SampleSize > Limits.Count)
        {
            var field = report.Cases is not null ? "cases" : total.Observed > Limits.Count ? "observed" : "expected";
            return new(field, "This takes the study's total past 1,000,000,000.");
        }

        if (report.Ratio is not null && entry.IsRunningTotal
            && series.Before(entry.Period).Ratios.Any(ratio => ratio != report.Ratio))
        {
            return new("ratio", "A running total cannot span several ratios. Send each period's own counts instead.");
        }

        return report.Cases is not null && total.Ratios.Count() > Limits.RatiosPerStudy
            ? new("ratio", $"A study can have at most {Limits.RatiosPerStudy} different ratios. Round them.")
            : null;
    }

    private static Refusal? TooMany(StudyState state)
    {
        var periods = (state.Summary?.Periods ?? 0) + state.CountedPeriods.Count
            + state.Uncounted.Keys.Count(period => !state.CountedPeriods.Contains(period));
        return state.Received.Sources.Count > Limits.SourcesPerStudy
            ? Refusal.TooLarge("reports", "A study can have at most 20,000 combinations of site and stratum.")
            : periods > Limits.PeriodsPerStudy ? Refusal.TooLarge("reports", "A study can have at most 20,000 periods.") : null;
    }

    /// <summary>Stored with the id, so it must stay as it is. Order, spelling and layout do not change it.</summary>
    private static string Digest(List<CheckedReport> reports, bool cumulative, WeekCalendar? weeks)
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
