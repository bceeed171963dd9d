namespace Sequential.Surveillance;

/// <summary>The share of events on record so many days after they happen.</summary>
public sealed record DelayPoint(int Days, double Share);

/// <summary>A reporting delay estimated from how periods' counts grew over several extractions.</summary>
/// <param name="Points">A week apart. The last is 1: no later events can be told from the data.</param>
/// <param name="Events">Those of the periods that were extracted more than once.</param>
/// <param name="Extractions">How many times there are.</param>
/// <param name="Warnings">Why the curve may mislead.</param>
public sealed record DelayCurve(IReadOnlyList<DelayPoint> Points, long Events, int Extractions, IReadOnlyList<Warning> Warnings)
{
    private const int Week = 7, MostWeeks = 52, Rounds = 3_000, FewEvents = 200;

    /// <summary>As a study takes it.</summary>
    public string ReportingDelay =>
        string.Join("; ", Points.Select(point => FormattableString.Invariant($"{point.Days}={point.Share}")));

    /// <summary>
    /// Given a period's count at its last extraction, the extractions at which its events first appeared are multinomial. That
    /// holds however incomplete the period still is, and the curve is the one that makes them likeliest.
    /// </summary>
    /// <param name="series">For each study, site, stratum and period: its count at each extraction.</param>
    /// <param name="window">If the periods are those of doses: the days on which their events happen.</param>
    /// <param name="weeks">The calendar of periods that are weeks.</param>
    public static Outcome<DelayCurve> Estimate(
        IEnumerable<(Period Period, List<(DateTimeOffset At, long Count)> Counts)> series, RiskWindow? window,
        WeekCalendar? weeks)
    {
        var (cells, ends, times, falls) =
            (new Dictionary<Cell, long>(), new Dictionary<Cell, long>(), new HashSet<DateTimeOffset>(), 0);
        var given = series.ToList();
        var whole = WithZeros(given, weeks);
        foreach (var (period, counts) in whole.Where(one => one.Counts.Count > 1))
        {
            if (period.Days(weeks) is not var (first, days))
            {
                return Refusal.Invalid(
                    "period", "A delay is counted in days, so periods must be dates, weeks, months or quarters.");
            }

            // A count that later fell was never true.
            var seen = counts.GroupBy(one => one.At.DaysAfter(first))
                .Select(day => (Age: day.Key, day.MaxBy(one => one.At).Count)).OrderBy(one => one.Age).ToList();
            for (var index = seen.Count - 2; index >= 0; index--)
            {
                falls += seen[index].Count > seen[index + 1].Count ? 1 : 0;
                seen[index] = seen[index] with { Count = Math.Min(seen[index].Count, seen[index + 1].Count) };
            }

            times.UnionWith(counts.Select(one => one.At));
            Add(ends, new(days, -1, seen[^1].Age), seen[^1].Count);
            foreach (var (before, now) in seen.Prepend((Age: -1, Count: 0)).Zip(seen))
            {
                Add(cells, new(days, before.Age, now.Age), now.Count - before.Count);
            }
        }

        var (events, zeros) = (ends.Values.Sum(), whole.Sum(one => one.Counts.Count) - given.Sum(one => one.Counts.Count));
        return Fit(cells, ends, window ?? new(0, 0)).Select(points =>
            new DelayCurve(points.Shown, events, times.Count, [.. Doubts(events, falls, zeros, points.IsStillRising)]));

        static void Add(Dictionary<Cell, long> sums, Cell cell, long count) => sums[cell] = sums.GetValueOrDefault(cell) + count;
    }

    /// <summary>
    /// A query that counts events gives no row for none. So where a file has no count of 0, a series is taken to have had none
    /// in the extractions before its first, as far back as the youngest period that the file shows.
    /// </summary>
    private static List<(Period Period, List<(DateTimeOffset At, long Count)> Counts)> WithZeros(
        List<(Period Period, List<(DateTimeOffset At, long Count)> Counts)> series, WeekCalendar? weeks)
    {
        if (series.Count == 0 || series.Exists(one => one.Counts.Exists(seen => seen.Count == 0)))
        {
            return series;
        }

        var times = series.SelectMany(one => one.Counts, (_, seen) => seen.At).Distinct().ToList();
        var youngest = series.Min(one => AgeOf(one.Period, one.Counts.Min(seen => seen.At)));
        return
        [
            .. from one in series
               let earliest = one.Counts.Min(seen => seen.At)
               let missed = times.Where(at => at < earliest && AgeOf(one.Period, at) >= youngest)
               select (one.Period, missed.Select(at => (at, 0L)).Concat(one.Counts).ToList()),
        ];

        int? AgeOf(Period period, DateTimeOffset at) => period.Days(weeks) is var (first, _) ? at.DaysAfter(first) : null;
    }

    private static Outcome<Fitted> Fit(Dictionary<Cell, long> cells, Dictionary<Cell, long> ends, RiskWindow window)
    {
        // Only a delay that a whole period has had the time to show can be told from one that is longer still.
        var longest =
            ends.Where(end => end.Value > 0).Select(end => end.Key.To - end.Key.Days + 1 - window.Last).DefaultIfEmpty().Max();
        if (longest < Week)
        {
            return Refusal.Invalid("", "The file needs a period with events that was extracted more than once, "
                + "the last time a week or more after the period and its risk window had ended.");
        }

        // The curve is a mixture of one that is complete at once, and one for each week that rises over that week.
        var parts = Enumerable.Range(0, Math.Min(longest / Week, MostWeeks) + 1)
            .Select(week => Surveillance.ReportingDelay.Parse(week == 0 ? "0=1" : $"{Week * (week - 1)}=0; {Week * week}=1")!)
            .ToList();
        var (seen, totals) = (Weigh(cells), Weigh(ends));
        var shares = Enumerable.Repeat(1.0 / parts.Count, parts.Count).ToArray();
        for (var round = 0; round < Rounds; round++)
        {
            var (gain, cost) = (Slopes(seen, shares), Slopes(totals, shares));
            var next = shares.Select((share, part) => cost[part] > 0 ? share * gain[part] / cost[part] : 0).ToArray();
            var total = next.Sum();
            shares = Array.ConvertAll(next, share => share / total);
        }

        var points = shares.Select((_, week) => new DelayPoint(Week * week, Math.Round(shares[..(week + 1)].Sum(), 3))).ToList();
        return new Fitted(points[..(points.FindIndex(point => point.Share == 1) + 1)], shares[^1] > 0.02);

        List<(long Count, double[] Weights)> Weigh(Dictionary<Cell, long> counts) =>
        [
            .. from count in counts
               where count.Value > 0
               let cell = count.Key
               select (count.Value, parts.ConvertAll(part =>
                   (double)(part.RiskDays(window, cell.To, cell.Days) - part.RiskDays(window, cell.From, cell.Days))).ToArray()),
        ];
    }

    private static double[] Slopes(List<(long Count, double[] Weights)> cells, double[] shares)
    {
        var slopes = new double[shares.Length];
        foreach (var (count, weights) in cells)
        {
            var mean = 0.0;
            for (var part = 0; part < shares.Length; part++)
            {
                mean += weights[part] * shares[part];
            }

            for (var part = 0; part < shares.Length && mean > 0; part++)
            {
                slopes[part] += count * weights[part] / mean;
            }
        }

        return slopes;
    }

    private static IEnumerable<Warning> Doubts(long events, int falls, int zeros, bool isStillRising) => new[]
    {
        zeros > 0
            ? $"No count is 0, and earlier extractions lack {Wording.Count(zeros, "row")} that later ones have, which were taken "
                + "as 0. If a site only began to report later, leave it out."
            : null,
        events < FewEvents
            ? $"The curve rests on only {Wording.Count(events, "event")}. Estimate it from a commoner outcome."
            : null,
        falls > 0
            ? $"A count fell {Wording.Count(falls, "time")}. The later, lower count was taken as right from the start."
            : null,
        isStillRising
            ? "Events were still coming in at the longest delay that the file can show, so the shares are too high."
            : null,
    }.OfType<string>().Select(doubt => new Warning("delay", doubt));

    /// <summary>Periods of so many days, between two ages counted from their first day.</summary>
    private readonly record struct Cell(int Days, int From, int To);

    private sealed record Fitted(List<DelayPoint> Shown, bool IsStillRising);
}
