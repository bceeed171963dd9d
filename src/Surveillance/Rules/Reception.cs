namespace Sequential.Surveillance;

/// <summary>Decides what each report of one extraction does to a study, on the state that the reports before it left.</summary>
internal sealed class Reception(StudyState study)
{
    private readonly Intake _intake = new(study);
    private readonly List<Arrival> _repeats = [];
    private int _added;
    private int _revised;
    private int _grown;
    private int _confirmed;
    private int _stale;

    /// <summary>The reports that the event lists, each with its effect.</summary>
    public List<CheckedReport> Listed { get; } = [];

    /// <summary>The reports that clash with what the study has. Any one of them refuses the extraction.</summary>
    public List<Problem> Problems { get; } = [];

    /// <inheritdoc cref="Intake.SoFar"/>
    public StudyState SoFar => _intake.SoFar;

    /// <summary>Whether any report did more than repeat what the study has, or come from an older extraction.</summary>
    public bool ChangesStudy => _added + _revised + _confirmed > 0;

    public Receipt Receipt => new()
    {
        Added = _added,
        Revised = _revised,
        Grown = _grown,
        Unchanged = _confirmed + _stale + _repeats.Count,
        Stale = _stale,
    };

    public void Add(CheckedReport sent) => Add(new(sent.Source, sent.Entry), sent, mayClash: true);

    /// <summary>Adds a report that was checked when it first came.</summary>
    public void Add(Arrival report, bool mayClash) => Add(report, sent: null, mayClash);

    /// <summary>The event that records these reports.</summary>
    /// <param name="blank">What it says of the submission as a whole.</param>
    /// <param name="namesRepeats">Whether it may say which reports were repeated.</param>
    public ReportsReceived ToEvent(ReportsReceived blank, bool namesRepeats) => blank with
    {
        Reports = Listed.ConvertAll(report => report.Report),
        Repeated = _repeats.Count,
        Repeats = namesRepeats ? RepeatedRun.Of(_repeats, _intake.Received.ToLedger()) : null,
    };

    /// <inheritdoc cref="Intake.Finish"/>
    public StudyState Finish(ReportsReceived received) => _intake.Finish(received);

    private void Add(Arrival report, CheckedReport? sent, bool mayClash)
    {
        var (source, entry) = report;
        var series = _intake.Received[source];
        if (series.EffectOf(entry) is not { } effect)
        {
            _repeats.Add(report);
            return;
        }

        sent ??= new(0, source, entry, entry.ToReport(source, study.Design.Ratio));
        if (mayClash && effect is ReportEffect.Added or ReportEffect.Revised && Clash(series, sent) is { } problem)
        {
            Problems.Add(problem with { Report = sent.Index });
            return;
        }

        Tally(effect, entry, series.Find(entry.Period));
        _intake.Add(report, effect);
        Listed.Add(effect == sent.Report.Effect ? sent : sent with { Report = sent.Report with { Effect = effect } });
    }

    private void Tally(ReportEffect effect, Entry entry, Entry? known)
    {
        switch (effect)
        {
            case ReportEffect.Added:
                _added++;
                break;
            case ReportEffect.Revised:
                _revised++;
                _grown += known is not null && entry.HasGrownFrom(known) ? 1 : 0;
                break;
            case ReportEffect.Confirmed:
                _confirmed++;
                break;
            default:
                _stale++;
                break;
        }
    }

    private Problem? Clash(Series series, CheckedReport sent)
    {
        const string TooLarge = "This takes the study's total past 1,000,000,000.";
        var (_, source, entry, report) = sent;
        var total = _intake.Received.TotalWith(source, entry);
        if (total.Observed > Limits.Count)
        {
            return new(report.Cases is null ? "observed" : "cases", TooLarge);
        }

        if (total.SampleSize > Limits.Count)
        {
            return new(report.Cases is null ? "expected" : "cases", TooLarge);
        }

        if (report.Ratio is { } ratio && entry.IsRunningTotal && series.Before(entry.Period).Ratios.Any(other => other != ratio))
        {
            return new("ratio", "A running total cannot span several ratios. Send each period's own counts instead.");
        }

        if (total.Matched?.ByRatio.Count > Limits.RatiosPerStudy)
        {
            return new("ratio", "A study can have at most 200,000 different ratios. Round them.");
        }

        return null;
    }
}
