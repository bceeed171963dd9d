using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Adds the reports of one event to a study, one by one. Both deciding and loading go through it.</summary>
internal sealed class Intake(StudyState study)
{
    private readonly Ledger.Builder _received = study.Received.ToBuilder();
    private readonly ImmutableSortedDictionary<Period, ImmutableHashSet<Source>>.Builder _uncounted = study.Uncounted.ToBuilder();
    private readonly List<Arrival> _listed = [];
    private ImmutableHashSet<Name> _sites = study.Sites;
    private ImmutableHashSet<Name> _strata = study.Strata;
    private PeriodKind? _periodKind = study.PeriodKind;
    private bool _revised = study.Revised;

    /// <summary>The values in force, with the reports so far.</summary>
    public Ledger.Builder Received => _received;

    /// <summary>The study with the reports so far, whose event is still to come.</summary>
    public StudyState SoFar => study with
    {
        Received = _received.ToLedger(),
        Uncounted = _uncounted.ToImmutable(),
        Sites = _sites,
        Strata = _strata,
        PeriodKind = _periodKind,
        Revised = _revised,
    };

    /// <summary>The study after a recorded event.</summary>
    public static StudyState Load(StudyState study, ReportsReceived received)
    {
        var intake = new Intake(study);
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

    /// <summary>Adds a report that the event lists.</summary>
    public void Add(Arrival report, ReportEffect effect)
    {
        var sites = _sites;
        var strata = _strata;
        var source = new Source(Shared(ref sites, report.Source.Site), Shared(ref strata, report.Source.Stratum));
        var entry = report.Entry;
        if (study.Inputs is not null)
        {
            _listed.Add(new(source, entry));
        }

        if (effect == ReportEffect.Stale)
        {
            return;
        }

        if (entry.Period <= study.Summary?.Through)
        {
            throw new InvalidDataException($"Period {entry.Period} is summed up, so its reports need the whole log.");
        }

        var known = _received[source].Find(entry.Period);
        if (effect == ReportEffect.Confirmed)
        {
            var confirmed = known ?? throw new InvalidDataException("A report confirms one that never came.");
            _received.Set(source, confirmed with { ExtractedAt = entry.ExtractedAt });
            return;
        }

        _received.Set(source, entry);
        _uncounted[entry.Period] = _uncounted.GetValueOrDefault(entry.Period, []).Add(source);
        _sites = sites;
        _strata = strata;
        _periodKind = entry.Period.Kind;

        var hasGrown = known is not null && entry.HasGrownFrom(known);
        _revised |= effect == ReportEffect.Revised && study.CountedPeriods.Contains(entry.Period) && !hasGrown;
    }

    /// <summary>The study after the event whose reports have been added.</summary>
    public StudyState Finish(ReportsReceived received)
    {
        var state = SoFar with
        {
            Version = study.Version + 1,
            Weeks = received.Weeks ?? study.Weeks,
            Submissions = received.Id is null ? study.Submissions : study.Submissions.SetItem(received.Id, received.Digest),
        };
        return state.Inputs is { } inputs ? state with { Inputs = inputs.After(received, [.. _listed], state) } : state;
    }
}
