namespace Sequential.Surveillance;

/// <summary>The share of events on record so many days after they happen.</summary>
public sealed record DelayPoint(int Days, double Share);

/// <summary>A reporting delay estimated from how periods' counts grew over several extractions.</summary>
/// <param name="Points">The last is 1: no later events can be told from the data.</param>
/// <param name="Events">Those of the periods that were extracted more than once.</param>
/// <param name="Extractions">How many times there are.</param>
/// <param name="Warnings">Why the curve may mislead.</param>
public sealed record DelayCurve(IReadOnlyList<DelayPoint> Points, long Events, int Extractions, IReadOnlyList<Warning> Warnings)
{
    private const int Week = 7;
    private const int MostPoints = 400;
    private const int FewEvents = 200;

    /// <summary>As a study takes it.</summary>
    public string ReportingDelay =>
        string.Join("; ", Points.Select(point => FormattableString.Invariant($"{point.Days}={point.Share:0.####}")));

    /// <summary>The curve with which a study would expect the counts to grow as they did.</summary>
    /// <param name="series">One for each study, site, stratum and period.</param>
    /// <param name="window">If the periods are those of doses: the days on which their events happen.</param>
    /// <param name="weeks">The calendar of periods that are weeks.</param>
    public static Outcome<DelayCurve> Estimate(IReadOnlyList<RestatedCount> series, RiskWindow? window, WeekCalendar? weeks)
    {
        if (series.Any(one => one.Period.Days(weeks) is null))
        {
            return Refusal.Invalid("period", "A delay is counted in days, so periods must be dates, weeks, months or quarters.");
        }

        var triangle = new Triangle(series, window ?? new(0, 0), weeks);
        if (triangle.LongestDelay < 1)
        {
            return Refusal.Invalid("", "The file needs a period with events that was extracted more than once, "
                + "the last time after the period and its risk window had ended.");
        }

        var fit = Fit(triangle);
        var warnings = WarningsOf(triangle, fit).Select(message => new Warning("delay", message));
        return new DelayCurve(fit.Points(), triangle.Events, triangle.Extractions, [.. warnings]);
    }

    /// <summary>
    /// Single days show their delays as they are. Longer periods and windows blur them, so that a curve with a point for each day
    /// would follow the noise. It is taken only where one with a point for each week leaves more than noise unexplained.
    /// </summary>
    private static DelayFit Fit(Triangle triangle)
    {
        if (triangle.DelaysShown() is { Count: <= MostPoints } delays)
        {
            return new(triangle, delays);
        }

        var step = 1 + (triangle.LongestDelay / MostPoints);
        var weekly = new DelayFit(triangle, Every(Math.Max(step, Week)));
        var daily = new DelayFit(triangle, Every(step), start: weekly);
        var noise = (daily.Dispersion() * triangle.Ages) + (1e-7 * triangle.Events);
        return 2 * (daily.LogLikelihood - weekly.LogLikelihood) > noise ? daily : weekly;

        List<int> Every(int days) =>
        [
            .. Enumerable.Range(0, triangle.LongestDelay + 1).Where(day => day % days == 0 || day == triangle.LongestDelay),
        ];
    }

    private static IEnumerable<string> WarningsOf(Triangle triangle, DelayFit fit)
    {
        if (triangle.AssumedZeros > 0)
        {
            yield return $"No count is 0, and earlier extractions lack {Wording.Count(triangle.AssumedZeros, "row")} that later "
                + "ones have, which were taken as 0. If a site only began to report later, leave it out.";
        }

        if (triangle.Events < FewEvents)
        {
            yield return $"The curve rests on only {Wording.Count(triangle.Events, "event")}. "
                + "Estimate it from a commoner outcome.";
        }

        if (triangle.Falls > 0)
        {
            yield return $"A count fell {Wording.Count(triangle.Falls, "time")}. "
                + "The later, lower count was taken as right from the start.";
        }

        if (fit.ShareBy(Math.Max(0, triangle.LongestDelay - Week)) < 0.98 && fit.ShareBy(triangle.LongestDelay - 1) < 0.9999)
        {
            yield return "Events were still coming in at the longest delay that the file can show, so the shares are too high.";
        }

        if (fit.WorstMiss() is var (age, counted, expected))
        {
            yield return FormattableString.Invariant(
                $"No curve gives these counts. {age} days after their first day, periods had {counted:N0} events on record, ")
                + FormattableString.Invariant($"and this curve expects {expected:N0}. Check the risk window.");
        }
    }
}
