namespace Sequential.Surveillance;

/// <summary>A period's events as one extraction had them.</summary>
/// <param name="At">The last day that it covers.</param>
/// <param name="Events">All that were on record by then.</param>
/// <param name="Exposure">The doses or person-time on record by then, if they are known.</param>
public readonly record struct ExtractedCount(DateTimeOffset At, long Events, decimal? Exposure = null);

/// <summary>One study, site, stratum and period, in each extraction that has it.</summary>
public sealed record RestatedCount(Period Period, IReadOnlyList<ExtractedCount> Counts);

/// <summary>A period's count at an age, which is the days since its first.</summary>
/// <param name="Age">The days since the period's first.</param>
/// <param name="Events">All that were on record by then.</param>
/// <param name="DailyExposure">The exposure then on record for each day that had passed, as a share of the last such.</param>
internal readonly record struct Observation(int Age, long Events, double DailyExposure)
{
    public static Observation BeforeStart { get; } = new(-1, 0, 0);
}

/// <summary>A period of so many days, summed over the sources that were extracted on the same days.</summary>
internal sealed record Cohort(int Days, Observation[] Observations)
{
    public Observation Last => Observations[^1];

    /// <summary>Each observation with the one before it.</summary>
    public IEnumerable<(Observation From, Observation To)> Steps =>
        Observations.Prepend(Observation.BeforeStart).Zip(Observations);
}

/// <summary>A reporting triangle: how each period's count grew with its age.</summary>
internal sealed class Triangle
{
    private readonly WeekCalendar? _weeks;

    public Triangle(IReadOnlyList<RestatedCount> series, RiskWindow window, WeekCalendar? weeks)
    {
        _weeks = weeks;
        Window = window;
        var whole = WithZeros(series);
        AssumedZeros = whole.Sum(one => one.Counts.Count) - series.Sum(one => one.Counts.Count);

        var restated = whole.Where(one => one.Counts.Count > 1).Select(NeverFalling).ToList();
        Extractions = restated.SelectMany(one => one.Counts, (_, count) => count.At).Distinct().Count();
        Cohorts =
        [
            .. restated.GroupBy(one => (one.Period, string.Join(' ', one.Counts.Select(count => AgeOf(one.Period, count.At)))))
                .Select(same => Pool([.. same]))
                .Where(cohort => cohort.Last.Events > 0),
        ];
        Events = Cohorts.Sum(cohort => cohort.Last.Events);

        // Only a delay that a whole period has had the time to show can be told from one that is longer still.
        var longest = Cohorts.Select(cohort => cohort.Last.Age - (cohort.Days - 1) - window.Last).DefaultIfEmpty().Max();
        LongestDelay = Math.Min(longest, RiskWindow.MostDays);
    }

    public RiskWindow Window { get; }

    /// <summary>Those with events.</summary>
    public List<Cohort> Cohorts { get; }

    public long Events { get; }

    public int Extractions { get; }

    public int LongestDelay { get; }

    public int AssumedZeros { get; }

    /// <summary>How often a count was lower than in the extraction before.</summary>
    public int Falls { get; private set; }

    /// <summary>At how many different ages periods were seen.</summary>
    public int Ages => AllAges().Count();

    /// <summary>The delays at which counts were seen, if all of a period's events happen on one day.</summary>
    public List<int>? DelaysShown() => Window.Days == 1 && Cohorts.TrueForAll(cohort => cohort.Days == 1)
        ? [.. AllAges().Select(age => Math.Min(age - Window.First, LongestDelay)).Where(delay => delay >= 0).Distinct().Order()]
        : null;

    private IEnumerable<int> AllAges() => Cohorts.SelectMany(cohort => cohort.Observations, (_, seen) => seen.Age).Distinct();

    private int AgeOf(Period period, DateTimeOffset at) => at.DaysAfter(period.Days(_weeks).GetValueOrDefault().First);

    /// <summary>
    /// A query that counts events gives no row for none. So where a file has no count of 0, a series is taken to have had none
    /// in the extractions before its first, as far back as the youngest period that the file shows.
    /// </summary>
    private IReadOnlyList<RestatedCount> WithZeros(IReadOnlyList<RestatedCount> series)
    {
        if (series.Count == 0 || series.Any(one => one.Counts.Any(count => count.Events == 0)))
        {
            return series;
        }

        var times = series.SelectMany(one => one.Counts, (_, count) => count.At).Distinct().ToList();
        var youngest = series.Min(one => AgeOf(one.Period, one.Counts.Min(count => count.At)));
        return
        [
            .. from one in series
               let earliest = one.Counts.Min(count => count.At)
               let missed = times.Where(at => at < earliest && AgeOf(one.Period, at) >= youngest)
               select one with { Counts = [.. missed.Select(at => new ExtractedCount(at, 0)), .. one.Counts] },
        ];
    }

    /// <summary>The last count of each day, in order. One that later fell was never true.</summary>
    private RestatedCount NeverFalling(RestatedCount series)
    {
        var counts = series.Counts.OrderBy(count => count.At).GroupBy(count => AgeOf(series.Period, count.At))
            .Select(day => day.Last()).ToArray();
        for (var index = counts.Length - 2; index >= 0; index--)
        {
            var next = counts[index + 1];
            if (counts[index].Events > next.Events)
            {
                Falls++;
                counts[index] = counts[index] with { Events = next.Events };
            }

            if (counts[index].Exposure > next.Exposure)
            {
                counts[index] = counts[index] with { Exposure = next.Exposure };
            }
        }

        return series with { Counts = counts };
    }

    /// <remarks>
    /// A study takes the exposure on record as that of the days that have passed, so the same is done here. Where it is not
    /// known, each day is taken to bring as much.
    /// </remarks>
    private Cohort Pool(List<RestatedCount> sources)
    {
        var period = sources[0].Period;
        var days = period.Days(_weeks).GetValueOrDefault().Count;
        var ages = sources[0].Counts.Select(count => AgeOf(period, count.At)).ToArray();
        var isKnown = sources.TrueForAll(source => source.Counts.All(count => count.Exposure is not null));
        var last = isKnown ? DailyExposure(ages.Length - 1) : 0;
        return new(
            days,
            [
                .. ages.Select((age, index) => new Observation(
                    age,
                    sources.Sum(source => source.Counts[index].Events),
                    last > 0 ? Math.Round(DailyExposure(index) / last, 6) : 1)),
            ]);

        double DailyExposure(int index) =>
            sources.Sum(source => (double)source.Counts[index].Exposure.GetValueOrDefault())
            / Math.Clamp(ages[index] + 1, 1, days);
    }
}
