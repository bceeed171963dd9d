using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Adds the reports of one event to a study, one by one. Both deciding and loading go through it.</summary>
/// <param name="study">The study before the event.</param>
/// <param name="header">What the event says of its submission as a whole.</param>
internal sealed class Intake(StudyState study, ReportsReceived header)
{
    private readonly ImmutableSortedDictionary<Period, ImmutableHashSet<Source>>.Builder _uncounted = study.Uncounted.ToBuilder();
    private readonly WaitingRoom? _waiting = study.Registration.Gate == GateKind.Cycle ? new(study, header.ReceivedAt) : null;
    private readonly SiteChanges? _changes = study.Rules >= Release.Third ? new(study, header) : null;
    private readonly Restatement _restatement = new(study, header.Weeks);
    private readonly List<Arrival> _listed = [];
    private ImmutableHashSet<Name> _sites = study.Sites;
    private ImmutableHashSet<Name> _strata = study.Strata;
    private PeriodKind? _periodKind = study.PeriodKind;
    private bool _revised = study.Revised;

    /// <summary>The latest values, with the reports so far.</summary>
    public Ledger.Builder Received { get; } = study.Received.ToBuilder();

    public ReportTally Tally { get; } = new();

    /// <summary>Whether any report did more than repeat what the study has, or come from an extraction that is past.</summary>
    public bool ChangesStudy => Tally.HasChanges || _waiting?.HasChanged == true;

    /// <summary>The study with the reports so far, whose event is still to come.</summary>
    public StudyState SoFar => study with
    {
        Received = Received.ToLedger(),
        Uncounted = _uncounted.ToImmutable(),
        Sites = _sites,
        Strata = _strata,
        PeriodKind = _periodKind,
        Weeks = header.Weeks ?? study.Weeks,
        Revised = _revised,
    };

    /// <summary>The study after a recorded event.</summary>
    public static StudyState Load(StudyState study, ReportsReceived received)
    {
        var intake = new Intake(study, received);
        foreach (var report in received.Reports)
        {
            intake.Add(new(Source.Of(report), Entry.Of(report, received.Cumulative)), report.Effect);
        }

        return intake.Finish(received);
    }

    /// <summary>Adds a name if it is new, and gives the set's own copy, so that a study holds each name once.</summary>
    public static Name? Shared(ref ImmutableHashSet<Name> names, Name? name)
    {
        if (name is not null && !names.TryGetValue(name, out name))
        {
            names = names.Add(name);
        }

        return name;
    }

    /// <inheritdoc cref="Restatement.AsItCounts"/>
    public Entry AsItCounts(Arrival report) => _restatement.AsItCounts(report);

    /// <inheritdoc cref="Restatement.WorkedOutAgain"/>
    public Arrival WorkedOutAgain(Arrival report) => _restatement.WorkedOutAgain(report, Received[report.Source]);

    /// <summary>Adds a report that the event lists.</summary>
    public void Add(Arrival report, ReportEffect effect)
    {
        var sites = _sites;
        var strata = _strata;
        var source = new Source(Shared(ref sites, report.Source.Site), Shared(ref strata, report.Source.Stratum));
        if (effect is ReportEffect.Added or ReportEffect.Revised)
        {
            _sites = sites;
            _strata = strata;
        }

        if (study.Inputs is not null)
        {
            _listed.Add(new(source, report.Entry));
        }

        Apply(source, AsItCounts(report), Received[source].Find(report.Entry.Period), effect);
    }

    /// <summary>Adds the reports that the event only names, and gives the study after it.</summary>
    public StudyState Finish(ReportsReceived received)
    {
        // Under the earlier rules a repeat has the same date too, and so changes nothing.
        if (study.Rules < Release.Third)
        {
            Tally.AddRepeats(received.Repeated);
        }
        else if (received.Repeats is { } runs)
        {
            AddNamed(runs);
        }

        var state = SoFar with
        {
            Version = study.Version + 1,
            Waiting = _waiting?.HasChanged == true ? _waiting.ToList() : study.Waiting,
            Submissions = received.Id is null ? study.Submissions : study.Submissions.SetItem(received.Id, received.Digest),
        };
        return state with
        {
            SiteHistory = _changes?.Finish(state) ?? state.SiteHistory,
            Inputs = state.Inputs?.After(received, [.. _listed], state),
        };
    }

    private void AddNamed(IReadOnlyList<RepeatedRun> runs)
    {
        var ledger = Received.ToLedger();
        foreach (var report in runs.SelectMany(run => run.Expand(ledger, header.Cumulative)))
        {
            var entry = AsItCounts(WorkedOutAgain(report));
            var series = Received[report.Source];
            var known = series.Find(entry.Period);
            Apply(report.Source, entry, known, series.EffectOf(entry, known));
        }
    }

    /// <param name="source">Whose report it is.</param>
    /// <param name="entry">The report as it counts.</param>
    /// <param name="known">The latest values of its source and period, if there are any.</param>
    /// <param name="effect">What it does to the latest values. Null if it only repeats them.</param>
    private void Apply(Source source, Entry entry, Entry? known, ReportEffect? effect)
    {
        var isNewData = effect == ReportEffect.Revised && known is not null && entry.IsNewDataAfter(known, study.Rules);
        Tally.Add(entry, effect, isNewData);

        var isLatest = effect is not (null or ReportEffect.Stale);
        var waits = _waiting is not null && entry.ExtractedAt is not null;
        if (waits)
        {
            _waiting?.Hold(source, entry, isLatest);
        }

        if (!isLatest)
        {
            return;
        }

        if (entry.Period <= study.Summary?.Through)
        {
            throw new InvalidDataException($"Period {entry.Period} is summed up, so its reports need the whole log.");
        }

        if (effect == ReportEffect.Confirmed)
        {
            var confirmed = known ?? throw new InvalidDataException("A report confirms one that never came.");
            entry = confirmed with { ExtractedAt = entry.ExtractedAt };
        }

        var (added, taken) = Received.Set(source, entry);
        _changes?.Add(source.Site, entry, known, added - taken);
        _periodKind = entry.Period.Kind;
        if (waits)
        {
            StopWaitingByPeriod(source, entry.Period);
        }
        else if (effect != ReportEffect.Confirmed && !entry.StaysOpenAfter(known))
        {
            _uncounted[entry.Period] = _uncounted.GetValueOrDefault(entry.Period, []).Add(source);
            _revised |= effect == ReportEffect.Revised && !isNewData && study.CountedPeriods.Contains(entry.Period);
        }
    }

    /// <summary>A report that waits for its cycle takes the place of one without a date that waited for its period.</summary>
    private void StopWaitingByPeriod(Source source, Period period)
    {
        if (_uncounted.GetValueOrDefault(period)?.Remove(source) is not { } others)
        {
            return;
        }

        if (others.IsEmpty)
        {
            _uncounted.Remove(period);
        }
        else
        {
            _uncounted[period] = others;
        }
    }
}
