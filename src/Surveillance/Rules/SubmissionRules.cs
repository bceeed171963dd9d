namespace Sequential.Surveillance;

/// <summary>A submission's reports that told something new, those that did not, and the state with the former.</summary>
internal sealed record TakenIn(List<CheckedReport> Reports, List<CheckedReport> Repeats, StudyState State, int Grown);

/// <summary>A submission is applied whole or not at all, and at most once.</summary>
public static class SubmissionRules
{
    /// <summary>Starts what an import's events record as their submission.</summary>
    public const string ImportPrefix = "import:";

    private const int MostWarnings = 100;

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

        var (parts, cumulative) = (check.Value.Parts, submission.Cumulative ?? false);
        var weeks =
            submission.Weeks == WeekCalendar.Mmwr && parts[0][0].Entry.Period.Kind == PeriodKind.Week ? submission.Weeks : null;
        var digest = submission.Id is null ? null : Digest(check.Value.Reports, cumulative, weeks);
        var change = Answered(Change.None(state), new() { LeftOut = check.Value.LeftOut });
        if (submission.Id is { } id && state.Submissions.TryGetValue(id, out var earlier))
        {
            return earlier == digest
                ? Answered(change, new() { Duplicate = true, Unchanged = parts.Sum(part => part.Count) })
                : Refusal.Conflict(
                    "id", $"Submission {Text.Quote(id)} was received before with other content. A correction needs a new id.");
        }

        foreach (var part in parts)
        {
            var isFirst = change.Events.IsEmpty;
            var blank = new ReportsReceived
            {
                Id = isFirst ? submission.Id : null,
                Digest = isFirst ? digest : null,
                Continues = isFirst ? null : true,
                Cumulative = cumulative,
                Weeks = weeks,
                Reports = [],
                Repeated = 0,
            };

            // An id is recorded even when it brings nothing new: were it delivered again after a revision, it would undo that.
            var mustRecord = blank.Id is not null || (evenWithoutNews && isFirst && part == parts[^1]);
            var next = Take(change, part, blank, mustRecord, now is { } time ? new(submission, time) : null);
            if (next.IsRefused)
            {
                return next;
            }

            change = next.Value;
        }

        return change;
    }

    /// <summary>Takes in some of a recorded submission's reports again. The caller concludes it, after the last part.</summary>
    internal static Outcome<TakenIn> DecidePart(StudyState state, IEnumerable<Report> reports, ReportsReceived of)
    {
        var check = SubmissionCheck.Check(
            state, new() { Cumulative = of.Cumulative, Weeks = of.Weeks, Reports = [.. reports] }, whole: false);
        var news =
            check.IsRefused ? check.Refusal : News(state with { Weeks = of.Weeks ?? state.Weeks }, [.. check.Value.Reports]);
        return (news.IsRefused ? null : TooMany(news.Value.State)) ?? news;
    }

    public static Submitted Answer(Change change) => new(
        (change.Remarks.Receipt ?? change.Events.OfType<ReportsReceived>().Select(Tally).Aggregate(Sum)) with
        {
            Status = change.State.Status,
            Version = change.State.Version,
        },
        change.Looks.Count(),
        change.Looks.FirstOrDefault(look => look.Decision == Decision.Signal));

    /// <summary>Applies one extraction, and takes the looks that it makes due.</summary>
    private static Outcome<Change> Take(
        Change change, List<CheckedReport> reports, ReportsReceived received, bool mustRecord, Screening? screening)
    {
        var (state, news) = (change.State, News(change.State, reports));
        if (news.IsRefused)
        {
            return news.Refusal;
        }

        received = received with
        {
            Reports = news.Value.Reports.ConvertAll(report => report.Report),
            Repeated = news.Value.Repeats.Count,
        };
        var receipt = Tally(received) with { Grown = news.Value.Grown };
        var soFar = Sum(change.Remarks.Receipt ?? new(), receipt);
        if (state.ClosedReason is not null || (received.Reports.Count == receipt.Stale && !mustRecord))
        {
            return receipt.Unchanged == reports.Count ? Answered(change, soFar) : AnalystRules.IsClosed(state);
        }

        received = received with { Repeats = RepeatedRun.Of(news.Value.Repeats, news.Value.State.Received) };
        var after = new Change(Evolution.Conclude(news.Value.State, received), change.Events.Add(received));
        var remarks = TooMany(after.State) ?? screening?.Of(state, after.State, news.Value.Reports) ?? new Receipt();
        return remarks.Select(made => Answered(LookRules.TakeDueLooks(after), Sum(soFar, made)));
    }

    private static Change Answered(Change change, Receipt receipt) => change with { Remarks = new() { Receipt = receipt } };

    private static Receipt Tally(ReportsReceived received)
    {
        var (added, revised) = (Count(ReportEffect.Added), Count(ReportEffect.Revised));
        var unchanged = received.Reports.Count + received.Repeated - added - revised;
        return new() { Added = added, Revised = revised, Unchanged = unchanged, Stale = Count(ReportEffect.Stale) };

        int Count(ReportEffect effect) => received.Reports.Count(report => report.Effect == effect);
    }

    private static Receipt Sum(Receipt one, Receipt other) => new()
    {
        Added = one.Added + other.Added,
        Revised = one.Revised + other.Revised,
        Grown = one.Grown + other.Grown,
        LeftOut = one.LeftOut + other.LeftOut,
        Unchanged = one.Unchanged + other.Unchanged,
        Stale = one.Stale + other.Stale,
        NewSites = [.. one.NewSites, .. other.NewSites],
        NewStrata = [.. one.NewStrata, .. other.NewStrata],
        Warnings = [.. one.Warnings, .. other.Warnings.Take(Math.Max(0, MostWarnings - one.Warnings.Count))],
    };

    /// <summary>The reports that say something which the study does not know yet, each with its effect.</summary>
    internal static Outcome<TakenIn> News(StudyState state, List<CheckedReport> inPeriodOrder)
    {
        List<CheckedReport> news = [], repeats = [];
        var (problems, grown) = (new List<Problem>(), 0);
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
            grown += effect == ReportEffect.Revised && entry.HasGrownFrom(series.Find(entry.Period)!) ? 1 : 0;
            state = next;
        }

        return problems.Count > 0 ? Refusal.Invalid(problems) : new TakenIn(news, repeats, state, grown);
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

        return total.Matched?.ByRatio.Count > Limits.RatiosPerStudy
            ? new("ratio", "A study can have at most 200,000 different ratios. Round them.")
            : null;
    }

    private static Refusal? TooMany(StudyState state)
    {
        var periods = (state.Summary?.Periods ?? 0) + state.CountedPeriods.Count
            + state.Uncounted.Keys.Count(period => !state.CountedPeriods.Contains(period));
        return state.Received.Sources.Count > Limits.SourcesPerStudy
            ? Refusal.TooLarge("reports", "A study can have at most 200,000 combinations of site and stratum.")
            : periods > Limits.PeriodsPerStudy ? Refusal.TooLarge("reports", "A study can have at most 20,000 periods.") : null;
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
