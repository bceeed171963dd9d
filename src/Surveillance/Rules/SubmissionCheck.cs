using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>Checks a submission as a whole, and names every fault at once.</summary>
internal static class SubmissionCheck
{
    /// <returns>Its extractions, of which there is usually one, each with its reports in period order.</returns>
    /// <remarks>
    /// Unless it is <paramref name="whole"/>, running totals are not compared: their neighbours may be missing.
    /// </remarks>
    public static Outcome<Extractions> Check(StudyState state, Submission submission, bool whole = true)
    {
        if (submission.Reports is not { Count: > 0 } sent)
        {
            return Refusal.Invalid("reports", "At least one report is required.");
        }

        if (sent.Count > Limits.ReportsPerSubmission)
        {
            return Refusal.TooLarge("reports", "A submission can hold at most 250,000 reports of one study. Split it by period.");
        }

        List<Problem> problems = [];
        if (submission.Id is { } id
            && (string.IsNullOrWhiteSpace(id) ? "Cannot be blank." : Text.Fault(id, Limits.IdLength)) is { } fault)
        {
            problems.Add(new("id", fault));
        }

        problems.AddRange(
            from word in submission.Allow ?? []
            where Words.Parse<DataCheck>(word) is null
            select new Problem("allow", Words.Fault<DataCheck>()));
        if (state.PeriodKind == PeriodKind.Week && (state.Weeks ?? WeekCalendar.Iso) is var kept
            && kept != (submission.Weeks ?? WeekCalendar.Iso))
        {
            return Refusal.Invalid("weeks", $"This study's periods are {kept.Word().ToUpperInvariant()} weeks, and a study keeps "
                + $"one calendar. If these are too, give --weeks {kept.Word()}.");
        }

        var check = new ReportCheck(state, submission, problems);
        var reports = sent.Select((report, index) => check.Check(index, report)).OfType<CheckedReport>().ToList();
        var kind = state.PeriodKind ?? CommonestKind(reports);
        problems.AddRange(reports.Where(IsOfOtherKind).Select(report => OtherKind(report, kind)));
        reports.RemoveAll(IsOfOtherKind);

        reports.Sort((left, right) => (left.Entry.Period, left.Index).CompareTo((right.Entry.Period, right.Index)));
        if (submission.WholeExtraction == true)
        {
            problems.AddRange(WholeFaults(submission, reports));
        }

        var parts = Extractions.Split(reports, areWhole: submission.WholeExtraction == true)
            .ConvertAll(part => state.Design.Ratio is null ? part : RatioGroups.Join(part, problems));
        problems.AddRange(parts.SelectMany(part => Clashes(part, whole)));
        if (problems.Count > 0)
        {
            return Refusal.Invalid([.. problems.OrderBy(problem => problem.Report ?? int.MaxValue)]);
        }

        if (parts.Count > Limits.ExtractionsPerSubmission)
        {
            return Refusal.TooLarge("reports", "A submission can hold at most 2,000 extractions. Split it by their times.");
        }

        return new Extractions(parts, reports.Count(report => report.IsLeftOut));

        bool IsOfOtherKind(CheckedReport report) => report.Entry.Period.Kind != kind;
    }

    private static IEnumerable<Problem> WholeFaults(Submission submission, List<CheckedReport> reports)
    {
        if (submission.Cumulative == true)
        {
            yield return new(
                "wholeExtraction", "A running total that is left out cannot be taken as zero. Send each period's own counts.");
        }
        else if (reports.Exists(report => report.Entry.ExtractedAt is null))
        {
            yield return new("wholeExtraction", "A whole extraction needs its date. Give extracted_at for every report.");
        }
    }

    private static PeriodKind CommonestKind(List<CheckedReport> reports) =>
        reports.CountBy(report => report.Entry.Period.Kind).DefaultIfEmpty().MaxBy(kind => kind.Value).Key;

    private static Problem OtherKind(CheckedReport report, PeriodKind kind) => Fault(
        report, "period",
        $"'{report.Entry.Period}' is a {report.Entry.Period.Kind.Word()}, but this study's periods are {kind.Word()}s.");

    /// <summary>Compares each report with the one before it from the same source.</summary>
    private static IEnumerable<Problem> Clashes(List<CheckedReport> inPeriodOrder, bool whole)
    {
        Dictionary<Source, CheckedReport> latest = new(Math.Min(inPeriodOrder.Count, Limits.SourcesPerStudy));
        var falls = false;
        foreach (var report in inPeriodOrder)
        {
            if (latest.GetValueOrDefault(report.Source) is { } before)
            {
                if (before.Entry.Period == report.Entry.Period)
                {
                    yield return Fault(report, "period", $"Repeats the period, site and stratum of reports[{before.Index}].");
                }
                else if (whole && report.Entry.IsRunningTotal && Fall(before, report) is var (field, from, to))
                {
                    falls = true;
                    yield return Fault(report, field, string.Create(
                        CultureInfo.InvariantCulture,
                        $"A running total cannot fall, but this is {to} after {from} in period {before.Entry.Period}. "
                        + $"Correct the earlier total too, or send the counts as not cumulative."));
                }
            }

            latest[report.Source] = report;
        }

        // Not one report's fault: an import that skipped only the lower total could keep a typo, and signal on it.
        if (falls)
        {
            yield return new("cumulative", "Where a running total falls, either value may be the wrong one, so none is used.");
        }
    }

    // An expected count that comes from exposure may fall with its completeness, so the exposure is what is compared.
    private static (string Field, decimal? From, decimal? To)? Fall(CheckedReport earlier, CheckedReport later)
    {
        var before = earlier.Report;
        var after = later.Report;
        var exposure = later.Entry.Exposure;
        (string Field, decimal? From, decimal? To)[] totals =
        [
            ("observed", before.Observed, after.Observed),
            exposure is null
                ? ("expected", before.Expected, after.Expected)
                : (exposure.Field, earlier.Entry.Exposure?.In(exposure.Measure), exposure.Exposed),
            ("cases", before.Cases, after.Cases),
            ("controls", before.Controls, after.Controls),
        ];
        var fallen = Array.FindIndex(totals, total => total.To < total.From);
        return fallen < 0 ? null : totals[fallen];
    }

    private static Problem Fault(CheckedReport report, string field, string message) =>
        new(field, message) { Report = report.Index };
}
