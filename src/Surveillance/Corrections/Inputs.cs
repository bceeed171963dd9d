using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>An event that a caller asked for, as opposed to one that followed from the rules.</summary>
internal record Input(long Version, StudyEvent Fact);

/// <summary>A submission. Its event is kept without its reports, whose entries the ledgers hold anyway.</summary>
/// <param name="Version">Its event's.</param>
/// <param name="Received">Its event.</param>
/// <param name="Listed">The reports that the event lists.</param>
/// <param name="Ledger">What the study had afterwards, if the submission repeated any of it.</param>
internal sealed record Batch(long Version, ReportsReceived Received, Arrival[] Listed, Ledger? Ledger) : Input(Version, Received)
{
    /// <summary>
    /// The version of its submission's first event. It is another only for a later extraction in that submission.
    /// </summary>
    public long Submission { get; init; } = Version;

    /// <summary>Whether the log counts repeats, but does not show which they were.</summary>
    public bool HasUnknownRepeats => Ledger is not null && Received.Repeats is null && !RepeatsEverything;

    /// <summary>All its reports, in period order.</summary>
    public IEnumerable<Arrival> Arrivals =>
        Ledger is null ? Listed : Listed.Concat(Repeats(Ledger)).OrderBy(one => one.Entry.Period);

    // The count alone names the repeats of a sender who sent the whole history again.
    private bool RepeatsEverything =>
        Listed.Length + Received.Repeated == Ledger?.Sources.Values.Sum(series => series.Entries.Count);

    private IEnumerable<Arrival> Repeats(Ledger ledger)
    {
        if (Received.Repeats is not null || !RepeatsEverything)
        {
            return Received.Repeats?.SelectMany(run => run.Expand(ledger, Received.Cumulative)) ?? [];
        }

        var listed = Listed.Select(one => (one.Source, one.Entry.Period)).ToHashSet();
        return from source in ledger.Sources
               from entry in source.Value.Entries
               where !listed.Contains((source.Key, entry.Period))
               select new Arrival(source.Key, source.Value.InForm(entry, Received.Cumulative, null));
    }
}

/// <summary>What one input did to a study's twin.</summary>
/// <param name="Cause">The input's version.</param>
/// <param name="Change">The twin's events, and its state after them.</param>
internal sealed record TwinStep(long Cause, Change Change);

/// <summary>All that a study was asked to do, and the looks in force, from which a correction replays it.</summary>
internal sealed record Inputs(ImmutableList<Input> All, ImmutableList<CountedLook> Looks)
{
    public static Inputs None { get; } = new([], []);

    /// <summary>The steps of the last replay that no correction has touched since. The next replay goes on from there.</summary>
    public ImmutableList<TwinStep> Twin { get; init; } = [];

    /// <summary>Takes in the event that has just led to <paramref name="state"/>.</summary>
    public Inputs After(StudyEvent fact, StudyState state) => fact switch
    {
        LookTaken taken => this with { Looks = Looks.Add(new(taken.Look, state.Counted.Total)) },
        SignalReassessed => this,
        HistoryCorrected correction => With(new(state.Version, fact)) with { Twin = UntouchedBy(correction) },
        _ => With(new(state.Version, fact)),
    };

    /// <summary>The same for a submission, whose event lists <paramref name="listed"/>.</summary>
    public Inputs After(ReportsReceived received, Arrival[] listed, StudyState state)
    {
        var ledger = received.Repeated > 0 ? state.Received : null;
        return With(new Batch(state.Version, received with { Reports = [] }, listed, ledger)
        {
            Submission = received.Continues == true && All is [.., Batch before] ? before.Submission : state.Version,
        });
    }

    /// <summary>The reports of a submission that no withdrawal has named.</summary>
    public Func<Batch, IEnumerable<Arrival>> InForce()
    {
        var withdrawals = All.Where(input => input.Fact is ReportsWithdrawn)
            .Select(input => (input.Version, Selection: new Selection((ReportsWithdrawn)input.Fact)))
            .ToList();
        return batch =>
        {
            var later = withdrawals.FindAll(one => one.Version > batch.Version && one.Selection.Reaches(batch));
            return batch.Arrivals.Where(arrival => !later.Exists(one => one.Selection.Names(arrival)));
        };
    }

    /// <summary>A site's onsets and reviews go when all its reports of the submission that brought them are withdrawn.</summary>
    public SupplementReceived InForce(SupplementReceived received)
    {
        if (received.SentWith is not { } version || All.Find(input => input.Version == version) is not Batch batch)
        {
            return received;
        }

        var later = All.Where(input => input.Version > version).Select(input => input.Fact).OfType<ReportsWithdrawn>()
            .Select(withdrawal => new Selection(withdrawal))
            .Where(selection => selection.Reaches(batch))
            .ToList();
        return received.Without(site => later.Exists(selection => selection.NamesAllOf(site)));
    }

    /// <summary>The reports in force that a new withdrawal names, oldest first.</summary>
    public List<(Batch Batch, Arrival Arrival)> NamedBy(ReportsWithdrawn withdrawal) => [.. EachNamedBy(withdrawal)];

    /// <summary>The same, found only as far as they are read.</summary>
    public IEnumerable<(Batch Batch, Arrival Arrival)> EachNamedBy(ReportsWithdrawn withdrawal)
    {
        var selection = new Selection(withdrawal);
        var inForce = InForce();
        return from batch in All.OfType<Batch>()
               where selection.Reaches(batch)
               from arrival in inForce(batch)
               where selection.Names(arrival)
               select (batch, arrival);
    }

    /// <summary>
    /// A withdrawal changes nothing before the first report that it names. Any other correction may change all.
    /// </summary>
    private ImmutableList<TwinStep> UntouchedBy(HistoryCorrected correction)
    {
        if (Twin.IsEmpty || correction is not ReportsWithdrawn withdrawal)
        {
            return [];
        }

        var first = EachNamedBy(withdrawal).Select(named => named.Batch.Version).FirstOrDefault();
        return Twin.RemoveAll(step => step.Cause >= first);
    }

    private Inputs With(Input input) => this with { All = All.Add(input) };

    private sealed class Selection(ReportsWithdrawn withdrawal)
    {
        private readonly Source _source = Source.Of(withdrawal.Site, withdrawal.Stratum);
        private readonly Period? _period = withdrawal.Period is { } period ? Period.Parse(period) : null;

        public bool Reaches(Batch batch) => withdrawal.Version is null
            || withdrawal.Version == batch.Submission
            || withdrawal.AlsoVersions?.Contains(batch.Submission) == true;

        public bool NamesAllOf(Name? site) => _period is null && _source.Stratum is null && (_source.Site?.Equals(site) ?? true);

        public bool Names(Arrival arrival) => arrival.Entry.Period == (_period ?? arrival.Entry.Period)
            && (_source.Site?.Equals(arrival.Source.Site) ?? true) && (_source.Stratum?.Equals(arrival.Source.Stratum) ?? true);
    }
}
