using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// Turns running totals into the differences of consecutive periods, where an expected count depends on when the doses were given
/// or the time was spent. The study then stores each period's own counts.
/// </summary>
internal static class OwnCounts
{
    /// <returns>The submission as it is, unless it is such. So too if it has faults that the usual checks will name.</returns>
    public static Outcome<Submission> Of(StudyState state, Submission submission)
    {
        if (submission is not { Cumulative: true, Reports: { Count: <= Limits.ReportsPerSubmission } sent }
            || state.Design.Model == Model.Binomial)
        {
            return submission;
        }

        var totals = sent.Select((report, index) => Total.Of(report, index, state, submission)).OfType<Total>().ToList();
        if (totals.Count < sent.Count || !totals.Exists(total => NeedsItsOwnPeriod(total, state.Basis)))
        {
            return submission;
        }

        var own = sent.ToArray();
        foreach (var source in totals.GroupBy(total => total.Source))
        {
            foreach (var series in ByExtraction([.. source.OrderBy(total => total.Period)], state.Basis))
            {
                if (Subtract(series, state, source.Min(total => total.Period), own) is { } problem)
                {
                    return Refusal.Invalid([problem, new("cumulative", "Each total rests on the one before, so none is used.")]);
                }
            }
        }

        return submission with { Cumulative = false, Reports = own };
    }

    private static bool NeedsItsOwnPeriod(Total total, Basis basis)
    {
        var report = total.Report;
        var isOfDoses = (report.Expected ?? report.PersonDays ?? report.PersonYears) is null && basis.Window is not null;
        return isOfDoses
            ? basis.IsByOnset || total.ExtractedAt is not null
            : basis is { Delay: not null, Rules: >= Release.Third } && report.Completeness is null or 1;
    }

    /// <summary>Events by onset stay in their period, so the totals that were published week after week are one series.</summary>
    private static IEnumerable<List<Total>> ByExtraction(List<Total> source, Basis basis) =>
        basis.IsByOnset && source.DistinctBy(total => total.Period).Count() == source.Count
            ? [source]
            : source.GroupBy(total => total.ExtractedAt).Select(extraction => extraction.ToList());

    /// <summary>Puts each period's own counts in its place in <paramref name="own"/>, or says why that cannot be done.</summary>
    private static Problem? Subtract(List<Total> series, StudyState state, Period earliestSent, Report[] own)
    {
        var first = series[0];
        var known = state.Received[first.Source].Earlier(first.Period).Select(entry => entry.AsSent).ToList();
        var continuesKnown = state.Basis.IsByOnset && known.TrueForAll(entry => entry.Exposure?.Measure == Measure.Doses);
        if (first.Period > earliestSent || (known.Count > 0 && !continuesKnown))
        {
            return first.At("period", $"This total includes periods before {first.Period}, whose events are still coming in. "
                + "Give every period's total in each extraction. If the events are counted as they begin or are reported, "
                + "register the study with --events-by onset.");
        }

        var before = new Report
        {
            Observed = known.Sum(entry => entry.Counts.Observed),
            Doses = known.Sum(entry => entry.Exposure?.KnownDoses),
        };
        var lastDay = known.FirstOrDefault()?.Period.LastDay(state.Weeks);
        foreach (var total in series)
        {
            var difference = Difference(total.Report, before);
            if (Fault(total, difference, lastDay) is { } problem)
            {
                return problem;
            }

            own[total.Index] = difference;
            before = total.Report;
            lastDay = total.LastDay;
        }

        return null;
    }

    private static Problem? Fault(Total total, Report difference, DateOnly? dayBefore)
    {
        if (ReportColumns.Amounts.FirstOrDefault(column => column.AmountIn(difference) < 0) is { } falling)
        {
            return total.At(falling.Name, "A running total cannot fall, but this is lower than the one before it.");
        }

        if (total.Report.Completeness is not (null or 1))
        {
            return total.At("completeness", "That of a running total does not say how complete each period is. Leave it out.");
        }

        if (total.FirstDay.DayNumber - dayBefore?.DayNumber is { } step and not 1)
        {
            return total.At("period", step < 1
                ? "Repeats the period, site and stratum of another report."
                : $"No total is given for the {Wording.Count(step - 1, "day")} before this period, so it is not known when "
                    + "the doses were given. Give every period, and write weeks or months as in 2024-W07 or 2024-03.");
        }

        return null;
    }

    private static Report Difference(Report total, Report before) => total with
    {
        Observed = total.Observed - (before.Observed ?? 0),
        Expected = total.Expected - (before.Expected ?? 0),
        Exposed = total.Exposed - (before.Exposed ?? 0),
        Doses = total.Doses - (before.Doses ?? 0),
        PersonDays = total.PersonDays - (before.PersonDays ?? 0),
        PersonYears = total.PersonYears - (before.PersonYears ?? 0),
    };

    /// <summary>A running total, with its place in its submission and in time.</summary>
    private sealed record Total(
        int Index, Report Report, Source Source, Period Period, DateOnly FirstDay, DateOnly LastDay, DateTimeOffset? ExtractedAt)
    {
        /// <summary>Null unless it has good names, a period of the calendar, and amounts that can be subtracted.</summary>
        public static Total? Of(Report? report, int index, StudyState state, Submission submission)
        {
            if (report is null || !Period.TryParse(report.Period, out var period)
                || period.Days(submission.Weeks) is not var (first, _) || period.LastDay(submission.Weeks) is not { } last
                || ReportColumns.Amounts.Any(column => column.AmountIn(report) < 0)
                || !TryName(report.Site, out var site) || !TryName(ExposureCheck.StratumOf(report, state), out var stratum))
            {
                return null;
            }

            var named = ExposureCheck.Named(report, state.Basis);
            return new(index, named, new(site, stratum), period, first, last, report.ExtractedAt ?? submission.ExtractedAt);
        }

        public Problem At(string field, string message) => new(field, message) { Report = Index };

        private static bool TryName(string? text, out Name? name) =>
            Name.TryParse(text, out name, out _) || string.IsNullOrWhiteSpace(text);
    }
}
