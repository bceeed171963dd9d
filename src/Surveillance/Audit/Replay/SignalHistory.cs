namespace Sequential.Surveillance;

/// <summary>Follows each report in force through a study's history, to explain the signal that stands.</summary>
public sealed class SignalHistory
{
    private readonly Dictionary<(Source Source, Period Period), SentReport> _inForce = [];
    private readonly List<SentReport> _stale = [];
    private readonly List<LaterReport> _since = [];
    private readonly List<RecordedReview> _reviews = [];
    private readonly Dictionary<(Source Source, Period Period), SentReport> _counted = [];
    private readonly List<Counts> _totals = [];
    private readonly Signal? _signal;
    private Stamp? _registered;
    private (Stamp Stamp, bool Forced)? _cause;
    private Explanation? _atSignal;

    private SignalHistory(Signal? latest) => _signal = latest;

    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static Outcome<Explanation> Explain(IReadOnlyList<RecordedEvent> events, CancellationToken cancellation)
    {
        var inForce = InForce.Of(events, cancellation);
        var (log, history) = (inForce.Log, new SignalHistory(inForce.Log.Signals.LastOrDefault()));
        foreach (var (before, fact, state, cause) in inForce.Steps())
        {
            cancellation.ThrowIfCancellationRequested();
            history.Follow(before, fact, state, cause);
        }

        var study = log.State.WithFigures([], new() { CancellationToken = cancellation }).WithPValue();
        if (history._atSignal is not { } explanation)
        {
            return Refusal.Conflict("study", $"Study {Text.Quote(study.Name)} has no signal to explain. {study.Standing()}");
        }

        var today = OnTimeReplay.Signal(log.State);
        var holds =
            today?.Direction == explanation.Look.Direction && Period.Parse(today.Period) <= Period.Parse(explanation.Look.Period);
        return explanation with
        {
            Study = study,
            TippingPoint = TippingPoint.Of(log.State, history._totals, cancellation),
            SiteChecksToday = SiteChecks.Of(log.State),
            Today = new(today is not null, holds, today?.Period, today),
        };
    }

    private static List<SentReport> InOrder(IEnumerable<KeyValuePair<(Source Source, Period Period), SentReport>> reports) =>
    [
        .. reports
            .OrderBy(report => report.Key.Source.Site?.Key, StringComparer.Ordinal)
            .ThenBy(report => report.Key.Source.Stratum?.Key, StringComparer.Ordinal)
            .ThenBy(report => report.Key.Period)
            .Select(report => report.Value),
    ];

    // The totals come from the ledger, since running totals do not add up.
    private static List<SiteShare> Shares(StudyState state, List<SentReport> reports)
    {
        var totals = state.Counted.Sources.ToLookup(source => source.Key.Site, source => source.Value.Total);
        return [.. reports.GroupBy(sent => Source.Of(sent.Report).Site).Select(site =>
        {
            var total = totals[site.Key].Aggregate((sum, next) => sum + next);
            return new SiteShare(
                site.Key?.Spelling, site.Count(), total.Observed, state.Signal?.Controls is null ? null : total.Controls,
                total.Expected, [.. site.Select(sent => sent.Received.By).Distinct()], site.Max(sent => sent.Received.At));
        })];
    }

    private static string? Working(StudyState state, ReceivedReport report) =>
        report.Cases is null && Exposure.Of(report) is { } exposure
            ? state.Basis.Working(
                Entry.Of(report, cumulative: false), exposure, state.Weeks,
                state.BaselineRates.GetValueOrDefault(Source.Of(null, report.Stratum)))
            : null;

    private void Follow(StudyState? before, StudyEvent fact, StudyState state, RecordedEvent recorded)
    {
        var stamp = Stamp.Of(recorded);
        _registered ??= stamp;
        if (fact is LookTaken)
        {
            _totals.Add(state.Counted.Total);
        }

        switch (fact)
        {
            case ReportsReceived received:
                _cause = (stamp, false);
                foreach (var report in received.Reports)
                {
                    Receive(new(report, received.Cumulative, stamp) { Working = Working(state, report) });
                }

                break;
            case LookForced or SitesAmended:
                _cause = (stamp, true);
                break;
            case LookTaken taken when _atSignal is null:
                foreach (var key in taken.Counted.Select(Period.Parse).SelectMany(Uncounted))
                {
                    _counted[key] = _inForce[key];
                }

                _atSignal = state.Signal is { } look && _signal is { } signal ? AtSignal(state, signal, look) : null;
                break;

            // Earlier reviews were of a signal that has been retracted.
            case SignalReviewed reviewed when stamp.Version > _signal?.Version:
                _reviews.Add(new(reviewed.Status, reviewed.Note, stamp));
                break;
        }

        IEnumerable<(Source, Period)> Uncounted(Period period) => before!.Uncounted[period].Select(source => (source, period));
    }

    private void Receive(SentReport sent)
    {
        var key = (Source: Source.Of(sent.Report), Period: Period.Parse(sent.Report.Period));
        if (sent.Report.Effect == ReportEffect.Stale && _atSignal is null)
        {
            _stale.Add(sent);
        }
        else if (sent.Report.Effect is ReportEffect.Added or ReportEffect.Revised)
        {
            var replaced = _inForce.GetValueOrDefault(key);
            if (_atSignal is { Look.Period: var signalled } && (replaced is not null || key.Period <= Period.Parse(signalled)))
            {
                var grown = replaced is not null
                    && Entry.Of(sent.Report, sent.Cumulative).HasGrownFrom(Entry.Of(replaced.Report, replaced.Cumulative));
                _since.Add(new(sent.Report, sent.Cumulative, sent.Received, replaced) { Grown = grown });
            }

            _inForce[key] = sent;
        }
    }

    /// <summary>The lists of what comes later are shared, and go on growing.</summary>
    private Explanation AtSignal(StudyState state, Signal signal, Look look)
    {
        var reports = InOrder(_counted);
        var then = state.WithFigures([]);
        var waiting = state.Uncounted.Keys.Where(period => state.MissingSites(period).Any()).ToHashSet();
        return new()
        {
            Study = then,
            Then = then,
            Signal = signal,
            Look = look,
            Registered = _registered!,
            Cause = _cause?.Stamp ?? _registered!,
            Forced = _cause?.Forced ?? false,
            Sites = Shares(state, reports),
            SiteChecks = SiteChecks.Of(state),
            Reports = reports,
            Held = InOrder(_inForce.Where(report => waiting.Contains(report.Key.Period))),
            Stale = _stale,
            Since = _since,
            Reviews = _reviews,
            Today = new(true, true, look.Period, look),
        };
    }
}
