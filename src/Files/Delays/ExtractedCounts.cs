namespace Sequential.Files;

/// <summary>Turns the rows of a file, in whichever form, into each period's count on record at each extraction.</summary>
internal sealed class ExtractedCounts
{
    private const int MostCells = 5_000_000;

    private readonly DelayOptions _options;
    private readonly List<Row<DelayRow>> _rows;
    private readonly bool _areNew;
    private readonly DelayUnit _bareUnit;

    public ExtractedCounts(ParsedFile<DelayRow> file, DelayOptions options)
    {
        _options = options;
        _rows = [.. file.Rows.Where(row => row.Value.Events is not null)];
        _areNew = options.NewReports || DelayFile.IsListOfCases(file.Headers);
        _bareUnit = UnitOfBareDelays(file.Headers.GetValueOrDefault("delay"));
    }

    public List<string> Notes { get; } = [];

    /// <summary>Each in the order of its extractions.</summary>
    public List<RestatedCount> Series => field ??= _areNew ? Accumulated() : AsGiven();

    /// <summary>What keeps the rows from being put in time. Ask before <see cref="Series"/>.</summary>
    public Refusal? Fault()
    {
        if (_rows.Exists(row => PeriodOf(row.Value).Days(_options.File.Read.Weeks) is null))
        {
            return Refusal.Invalid("period", "A delay is counted in days, so periods must be dates, weeks, months or quarters.");
        }

        if (_rows.Find(row => row.Value.Events > 0 && TimeOf(row.Value) < StartOf(PeriodOf(row.Value))) is { } early)
        {
            var fault = $"Events of period {early.Value.Key.Period} cannot be on record before it starts.";
            return Refusal.Invalid([new("extractedAt", fault) { Line = early.Line }]);
        }

        var periods = _rows.DistinctBy(row => row.Value.Key.Period).Count();
        return _areNew && (long)periods * _rows.DistinctBy(row => DayOf(row.Value)).Count() > MostCells
            ? Refusal.TooLarge("", "The file has more than 5,000,000 pairs of a period and a date. Use its last few years.")
            : null;
    }

    private static Period PeriodOf(DelayRow row) => Period.Parse(row.Key.Period ?? "");

    private DateTimeOffset StartOf(Period period) =>
        new(period.Days(_options.File.Read.Weeks).GetValueOrDefault().First, default, TimeSpan.Zero);

    private DateTimeOffset DayOf(DelayRow row) => new(TimeOf(row).UtcDateTime.Date, TimeSpan.Zero);

    /// <summary>A delay counts from the last day of its period.</summary>
    private DateTimeOffset TimeOf(DelayRow row)
    {
        if (row is not { ExtractedAt: null, Delay: { } delay })
        {
            return row.ExtractedAt.GetValueOrDefault();
        }

        var period = PeriodOf(row);
        var start = period.Year < 9_900 ? StartOf(period) : DateTimeOffset.UnixEpoch;
        var next = start.AddDays(period.Days(_options.File.Read.Weeks).GetValueOrDefault().Count);
        return (delay.Unit ?? _bareUnit) switch
        {
            DelayUnit.Days => next.AddDays(delay.Count - 1),
            DelayUnit.Weeks => next.AddDays((7 * delay.Count) - 1),
            _ => next.AddMonths(delay.Count).AddDays(-1),
        };
    }

    /// <summary>The doses say how events are spread only where their periods are used, and person-time only where not.</summary>
    private decimal? ExposureOf(DelayRow row) => _options switch
    {
        { IsByOnset: true } => null,
        { Window: not null } => row.PersonTime is null ? row.Doses : null,
        _ => row.PersonTime,
    };

    /// <summary>Rows of one time, such as those of several ratios, are one count.</summary>
    private List<RestatedCount> AsGiven() =>
    [
        .. from row in _rows
           group row.Value by row.Value.Key into same
           let counts =
               from time in same.GroupBy(TimeOf)
               orderby time.Key
               select new ExtractedCount(time.Key, time.Sum(one => one.Events) ?? 0, ExposureOf(time.First()))
           select new RestatedCount(PeriodOf(same.First()), [.. counts]),
    ];

    /// <summary>A period without a row at one of the file's dates had nothing new then. The data end at the last.</summary>
    private List<RestatedCount> Accumulated()
    {
        var end = _options.File.ExtractedAt;
        var rows = _rows.Select(row => row.Value).Where(row => !(DayOf(row) > end)).ToList();
        var dates = rows.Select(DayOf).Concat(end is { } given ? [given] : []).Distinct().Order().ToList();
        var delays = rows.Select(row => row.Delay).OfType<DelayLabel>().Distinct().ToList();
        List<RestatedCount> series = [];
        foreach (var same in rows.GroupBy(PeriodOf))
        {
            // Delays fall on other dates for each period.
            var days = delays.Count == 0
                ? dates
                : [.. delays.Select(delay => DayOf(same.First() with { Delay = delay })).Distinct().Order()];
            var newEvents = same.ToLookup(DayOf, row => row.Events ?? 0);
            var start = StartOf(same.Key);
            var onRecord = 0L;
            List<ExtractedCount> counts = [];
            foreach (var day in days.Where(day => day >= start && day <= dates[^1]))
            {
                onRecord += newEvents[day].Sum();
                counts.Add(new(day, onRecord));
            }

            series.Add(new(same.Key, counts));
        }

        return series;
    }

    /// <summary>
    /// Bare numbers are days, unless they count 0, 1, 2 beside periods that are a week or a month apart. A triangle of that shape
    /// is in steps of its periods.
    /// </summary>
    private DelayUnit UnitOfBareDelays(string? header)
    {
        var bare = _rows.Select(row => row.Value.Delay).OfType<DelayLabel>().Where(delay => delay.Unit is null)
            .Select(delay => delay.Count).ToHashSet();
        if (bare.Count == 0)
        {
            return DelayUnit.Days;
        }

        var words = Vocabulary.WordsOf(header ?? "");
        var unit = words switch
        {
            _ when words.Overlaps(["day", "days"]) => DelayUnit.Days,
            _ when words.Overlaps(Vocabulary.Week) => DelayUnit.Weeks,
            _ when words.Overlaps(Vocabulary.Month) => DelayUnit.Months,
            _ => bare.Any(delay => bare.Contains(delay + 1)) ? StepOfPeriods() : DelayUnit.Days,
        };
        Notes.Add($"The delays are taken as {unit.Word()} after the last day of each period. If they are not, name their unit, "
            + "as in '7 days' or 'week 1'.");
        return unit;
    }

    private DelayUnit StepOfPeriods()
    {
        var lengths = _rows.GroupBy(row => StartOf(PeriodOf(row.Value)), row => row.Value.Delay?.Count ?? 0)
            .OrderBy(period => period.Key).Select(period => (Start: period.Key, Longest: period.Max())).ToList();
        var pairs = lengths
            .Zip(lengths.Skip(1), (one, next) => (Apart: (next.Start - one.Start).Days, Fewer: one.Longest - next.Longest))
            .ToList();

        // In a triangle of days, a period that is a week younger has seven cells fewer.
        var step = pairs.Exists(pair => pair.Fewer == pair.Apart) ? 1 : pairs.Select(pair => pair.Apart).DefaultIfEmpty(1).Min();
        return step switch
        {
            7 => DelayUnit.Weeks,
            >= 28 => DelayUnit.Months,
            _ => DelayUnit.Days,
        };
    }
}
