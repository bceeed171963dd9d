namespace Sequential.Surveillance;

/// <summary>The reports behind a signal: who sent those that it counted, which it left out, and what has come since.</summary>
internal sealed class SignalReports
{
    /// <summary>Every value that was sent for each source and period up to the signal, oldest first.</summary>
    private readonly Dictionary<(Source Source, Period Period), List<SentReport>> _sent = [];
    private readonly StudyState _then;

    /// <param name="steps">The study's history.</param>
    /// <param name="signalled">The index of the step that signalled.</param>
    public SignalReports(IReadOnlyList<HistoryStep> steps, int signalled)
    {
        _then = steps[signalled].After;
        foreach (var sent in SentIn(steps.Take(signalled)))
        {
            NoteEarlier(sent);
        }

        var counted = InOrder(_then.Counted.Arrivals).Where(report => report.Entry.SetAside is null);
        var held = _then.Received.Arrivals.Where(IsHeld).Concat(_then.Waiting.SelectMany(waiting => waiting.Arrivals));
        Counted = [.. counted.Select(SentAs)];
        Held = [.. InOrder(held.Distinct()).Select(SentAs)];

        // An extraction that was overtaken on its way still counts in its own cycle.
        Stale.RemoveAll(Counted.Concat(Held).ToHashSet().Contains);
        var signalPeriod = Period.Parse(_then.Signal!.Period);
        foreach (var sent in SentIn(steps.Skip(signalled)).Where(IsNewValue))
        {
            NoteLater(sent, signalPeriod);
        }
    }

    /// <summary>With the values in force at the signal, by site, stratum and period.</summary>
    public List<SentReport> Counted { get; }

    public List<SentReport> Held { get; }

    public List<SentReport> Stale { get; } = [];

    public List<LaterReport> Since { get; } = [];

    /// <summary>The totals come from the ledger, since running totals do not add up.</summary>
    public List<SiteShare> BySite()
    {
        var totals = _then.Counted.Sources.ToLookup(source => source.Key.Site, source => source.Value.Total);
        return
        [
            .. from site in Counted.GroupBy(sent => Source.Of(sent.Report).Site)
               let total = totals[site.Key].Aggregate((sum, next) => sum + next)
               select new SiteShare(
                   site.Key?.Spelling, site.Count(), total.Observed, _then.Signal?.Controls is null ? null : total.Controls,
                   total.Expected, [.. site.Select(sent => sent.Received.By).Distinct()], site.Max(sent => sent.Received.At)),
        ];
    }

    private static IEnumerable<SentReport> SentIn(IEnumerable<HistoryStep> steps) =>
        from step in steps
        let received = step.Fact as ReportsReceived
        where received is not null
        let stamp = Stamp.Of(step.Cause)
        from report in received.Reports
        select new SentReport(report, received.Cumulative, stamp);

    private static IEnumerable<Arrival> InOrder(IEnumerable<Arrival> reports) => reports
        .OrderBy(report => report.Source.Site?.Key, StringComparer.Ordinal)
        .ThenBy(report => report.Source.Stratum?.Key, StringComparer.Ordinal)
        .ThenBy(report => report.Entry.Period);

    private static bool IsNewValue(SentReport sent) => sent.Report.Effect is ReportEffect.Added or ReportEffect.Revised;

    private static (Source Source, Period Period) KeyOf(SentReport sent) =>
        (Source.Of(sent.Report), Period.Parse(sent.Report.Period));

    private static Entry EntryOf(SentReport sent) => Entry.Of(sent.Report, sent.Cumulative);

    private bool IsHeld(Arrival received)
    {
        var period = received.Entry.Period;
        return received.Entry.SetAside is not null || (_then.Uncounted.ContainsKey(period) && _then.MissingSites(period).Any());
    }

    private void NoteEarlier(SentReport sent)
    {
        if (sent.Report.Effect == ReportEffect.Stale)
        {
            Stale.Add(WithWorking(sent));
        }

        if (IsNewValue(sent))
        {
            ValuesOf(KeyOf(sent)).Add(sent);
        }
        else if (sent.Report.Effect == ReportEffect.Stale && _then.Registration.Gate == GateKind.Cycle)
        {
            ValuesOf(KeyOf(sent)).Insert(0, sent);
        }
    }

    private void NoteLater(SentReport sent, Period signalPeriod)
    {
        var key = KeyOf(sent);
        var values = ValuesOf(key);
        if (values is [.., var replaced])
        {
            var grown = EntryOf(sent).IsNewDataAfter(EntryOf(replaced), _then.Rules);
            Since.Add(new(sent.Report, sent.Cumulative, sent.Received, WithWorking(replaced)) { Grown = grown });
        }
        else if (key.Period <= signalPeriod)
        {
            Since.Add(new(sent.Report, sent.Cumulative, sent.Received, Replaced: null));
        }

        values.Add(sent);
    }

    private List<SentReport> ValuesOf((Source Source, Period Period) key)
    {
        if (!_sent.TryGetValue(key, out var values))
        {
            values = [];
            _sent.Add(key, values);
        }

        return values;
    }

    /// <summary>
    /// The report that gave an entry. A site that ran ahead may have sent later values, which did not count yet.
    /// </summary>
    private SentReport SentAs(Arrival known)
    {
        var source = known.Source;
        var entry = known.Entry.AsSent;
        var values = _sent[(source, entry.Period)];
        var sent = values.FindLast(value => !(value.Report.ExtractedAt > entry.ExtractedAt) && EntryOf(value).WasSentAs(entry))
            ?? values.FindLast(value => EntryOf(value).WasSentAs(entry))
            ?? values[^1];

        // An expected count can grow with the date of an extraction that only repeated the row.
        var hasGrown = EntryOf(sent).Counts != entry.Counts;
        var report = hasGrown ? entry.ToReport(source, _then.Design.Ratio) with { Effect = sent.Report.Effect } : sent.Report;
        return WithWorking(sent with { Report = report });
    }

    private SentReport WithWorking(SentReport sent)
    {
        if (sent.Report.Cases is not null || Exposure.Of(sent.Report) is not { } exposure)
        {
            return sent;
        }

        var rate = _then.BaselineRates.GetValueOrDefault(Source.Of(null, sent.Report.Stratum));
        return sent with { Working = _then.Basis.Working(Entry.Of(sent.Report, cumulative: false), exposure, _then.Weeks, rate) };
    }
}
