using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>A site's change, with what places the rows of a further submission under the same date.</summary>
/// <param name="Change">The change so far.</param>
/// <param name="Reported">The latest period that the site had reported before. Null if it had reported none.</param>
/// <param name="CompleteBy">The periods that had ended by this day were complete. Null if none was known to be.</param>
/// <param name="RowsBefore">How many rows the site's extraction before this one restated.</param>
/// <param name="Gaps">How many rows it lacks in the periods that it restates.</param>
internal sealed record SiteRecord(SiteChange Change, Period? Reported, DateOnly? CompleteBy, int RowsBefore, int Gaps);

/// <summary>Adds up how one event's dated reports change what a study had of each site.</summary>
internal sealed class SiteChanges(StudyState study, ReportsReceived header)
{
    /// <summary>
    /// Records come late without a delay curve too, so no period is complete sooner than this after its window.
    /// </summary>
    private const int LeastDelayDays = 28;

    private readonly Dictionary<(Name? Site, DateOnly Date), Sums> _touched = [];

    /// <summary>Takes in a site's report, with the entry that it replaced and the change that it made in the totals.</summary>
    public void Add(Name? site, Entry entry, Entry? known, Counts change)
    {
        if (entry.ExtractedOn is not { } date)
        {
            return;
        }

        if (!_touched.TryGetValue((site, date), out var sums))
        {
            sums = new(Find(site, date) ?? Start(site, date), header.Weeks);
            _touched.Add((site, date), sums);
        }

        sums.Add(entry, known, change, isBinomial: study.Design.Ratio is not null);
    }

    /// <summary>Each site's latest change, those of the last cycle and of any that wait, and all of this submission's.</summary>
    public ImmutableList<SiteRecord> Finish(StudyState after)
    {
        if (_touched.Count == 0)
        {
            return study.SiteHistory;
        }

        var calendar = CycleCalendar.Of(after);
        var touched = _touched.Select(one => one.Value.ToRecord(calendar, NewGaps(after, one.Key.Site, one.Value)));
        var kept = study.SiteHistory.Where(record => !_touched.ContainsKey(KeyOf(record)) && IsKept(record));
        return
        [
            .. kept.Concat(touched)
                .OrderBy(record => record.Change.Date)
                .ThenBy(record => record.Change.Site, StringComparer.Ordinal),
        ];
    }

    private static (Name? Site, DateOnly Date) KeyOf(SiteRecord record) =>
        (Source.Of(record.Change.Site, null).Site, record.Change.Date);

    private static IEnumerable<Series> SeriesOf(StudyState state, Name? site) =>
        state.Received.Sources.Where(source => Equals(source.Key.Site, site)).Select(source => source.Value);

    /// <summary>The rows of a period that a site's extraction lacks. There are none if it does not restate that period.</summary>
    private static int Gaps(List<Series> site, Period period, DateOnly date)
    {
        var rows = site.Select(series => series.Find(period)).OfType<Entry>().ToList();
        return rows.Exists(row => row.ExtractedOn == date) ? rows.Count(row => row.ExtractedOn < date && !row.AsSent.IsEmpty) : 0;
    }

    private int NewGaps(StudyState after, Name? site, Sums sums)
    {
        if (sums.RestatedPeriods.Count == 0)
        {
            return 0;
        }

        var then = SeriesOf(study, site).ToList();
        if (sums.RestatedRows == then.Sum(series => series.Entries.Count))
        {
            return 0;
        }

        var now = SeriesOf(after, site).ToList();
        return sums.RestatedPeriods.Sum(period => Gaps(now, period, sums.Date) - Gaps(then, period, sums.Date));
    }

    private bool IsKept(SiteRecord record)
    {
        var waits = study.Registration.Gate == GateKind.Cycle && !(record.Change.Cycle < study.LastCycle);
        return header.Continues == true || waits || (record == Latest(KeyOf(record).Site) && !IsFollowed(record));
    }

    private bool IsFollowed(SiteRecord record) =>
        _touched.Keys.Any(key => Equals(key.Site, KeyOf(record).Site) && key.Date > record.Change.Date);

    private SiteRecord? Find(Name? site, DateOnly date) =>
        study.SiteHistory.Find(record => record.Change.Date == date && record.Change.Site == site?.Spelling);

    private SiteRecord? Latest(Name? site) => study.SiteHistory.FindLast(record => record.Change.Site == site?.Spelling);

    private SiteRecord Start(Name? site, DateOnly date)
    {
        var series = SeriesOf(study, site).ToList();
        var total = series.Aggregate(default(Counts), (sum, one) => sum + one.Total);
        var previous = Latest(site)?.Change;
        var change = new SiteChange
        {
            Site = site?.Spelling,
            Date = date,
            Cycle = date,
            EventsBefore = total.Observed + total.Controls,
            SizeBefore = study.Design.Ratio is null ? total.Baseline : Series.DosesOf(series) ?? 0,
            MostLateEventsBefore = Math.Max(previous?.MostLateEventsBefore ?? 0, previous?.LateEvents ?? 0),
        };
        var reported = series.Max(one => (Period?)one.Entries[^1].Period);
        return new(change, reported, previous is null ? null : CompleteBy(previous.Date), previous?.RestatedRows ?? 0, Gaps: 0);
    }

    private DateOnly CompleteBy(DateOnly extracted)
    {
        var window = Math.Max(study.Basis.Window?.Last ?? 0, study.Windows?.Control?.Last ?? 0);
        var delay = Math.Max(study.Basis.Delay?.Days ?? 0, LeastDelayDays);
        return DateOnly.FromDayNumber(Math.Max(0, extracted.DayNumber - window - delay));
    }

    /// <summary>One site's record while reports are added to it.</summary>
    private sealed class Sums(SiteRecord start, WeekCalendar? weeks)
    {
        private long _newEvents;
        private long _restatedEvents;
        private long _lateEvents;
        private decimal _size;
        private decimal _restatedExposure;
        private decimal _exposureChange;

        public DateOnly Date => start.Change.Date;

        public int RestatedRows { get; private set; }

        public HashSet<Period> RestatedPeriods { get; } = [];

        public void Add(Entry entry, Entry? known, Counts change, bool isBinomial)
        {
            var events = isBinomial ? change.Matched?.Events ?? 0 : change.Observed;
            _size += isBinomial ? DosesOf(entry) - DosesOf(known) : change.Baseline;

            // A period whose windows have only now passed brings its events for the first time.
            if (!(entry.Period <= start.Reported) || known is { IsOpen: true })
            {
                _newEvents += events;
                return;
            }

            RestatedPeriods.Add(entry.Period);
            _restatedEvents += events;
            _lateEvents += events != 0 && entry.Period.LastDay(weeks) <= start.CompleteBy ? events : 0;
            _exposureChange += ExposureOf(entry) - ExposureOf(known);
            if (known is not null && known.ExtractedOn != Date)
            {
                RestatedRows++;
                _restatedExposure += ExposureOf(known);
            }
        }

        public SiteRecord ToRecord(CycleCalendar calendar, int newGaps)
        {
            var before = start.Change;
            var gaps = start.Gaps + newGaps;
            var rows = before.RestatedRows + RestatedRows;
            var change = before with
            {
                Cycle = calendar.CycleOf(Date),
                NewEvents = before.NewEvents + _newEvents,
                RestatedEvents = before.RestatedEvents + _restatedEvents,
                LateEvents = before.LateEvents + _lateEvents,
                SizeBefore = Exact.Trim(before.SizeBefore),
                SizeAdded = Exact.Trim(before.SizeAdded + _size),
                RestatedExposure = Exact.Trim(before.RestatedExposure + _restatedExposure),
                ExposureChange = Exact.Trim(before.ExposureChange + _exposureChange),
                RestatedRows = rows,

                // A file that was cut short lacks whole periods, and so restates fewer rows than the one before it did.
                MissingRows = Math.Max(0, Math.Max(gaps, start.RowsBefore - rows)),

                // What was accepted has been replaced.
                AcceptedBecause = null,
            };
            return start with { Change = change, Gaps = gaps };
        }

        private static decimal DosesOf(Entry? entry) => entry?.Exposure?.KnownDoses ?? 0;

        private static decimal ExposureOf(Entry? entry) =>
            entry?.Exposure?.KnownDoses ?? entry?.Exposure?.Exposed ?? entry?.Counts.Baseline ?? 0;
    }
}
