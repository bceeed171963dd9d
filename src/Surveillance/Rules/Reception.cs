namespace Sequential.Surveillance;

/// <summary>Decides what each report of one extraction does to a study, on the state that the reports before it left.</summary>
/// <param name="study">The study before the extraction.</param>
/// <param name="header">What its event says of the submission as a whole.</param>
internal sealed class Reception(StudyState study, ReportsReceived header)
{
    private readonly List<Arrival> _repeats = [];

    public Intake Intake { get; } = new(study, header);

    /// <summary>The reports that the event lists, each with its effect.</summary>
    public List<CheckedReport> Listed { get; } = [];

    /// <summary>One report for each later date under which known reports were sent again.</summary>
    public List<CheckedReport> Redated { get; } = [];

    /// <summary>The reports that clash with what the study has. Any one of them refuses the extraction.</summary>
    public List<Problem> Problems { get; } = [];

    public void Add(CheckedReport sent) => Add(new(sent.Source, sent.Entry), sent, mayClash: true);

    /// <summary>Adds a report that was checked when it first came.</summary>
    public void Add(Arrival report, bool mayClash) => Add(report, sent: null, mayClash);

    /// <summary>The event that records these reports.</summary>
    /// <param name="namesRepeats">Whether it says which reports were repeated, where the study's rules let it choose.</param>
    public ReportsReceived ToEvent(bool namesRepeats)
    {
        var mustName = study.Rules >= Release.Third;
        var runs = mustName || namesRepeats ? RepeatedRun.Of(_repeats, Intake.Received.ToLedger()) : [];
        return header with
        {
            Reports = Listed.ConvertAll(report => report.Report),
            Repeated = _repeats.Count,
            Repeats = runs.Count > 0 && (mustName || runs.Count <= RepeatedRun.MostOptional) ? runs : null,
        };
    }

    private void Add(Arrival report, CheckedReport? sent, bool mayClash)
    {
        // Its expected count depends on the doses of the reports just before it.
        if (study.Rules >= Release.Third && study.Basis.IsByOnset)
        {
            report = Intake.WorkedOutAgain(report);
            sent = sent is null ? null : sent with
            {
                Entry = report.Entry,
                Report = sent.Report with { Expected = report.Entry.Counts.Baseline },
            };
        }

        var (source, entry) = report;
        var series = Intake.Received[source];
        var known = series.Find(entry.Period);

        // The log names a report that says the same under another date. Loading works out what it then comes to.
        if (study.Rules >= Release.Third && known is not null && entry.WasSentAs(known.AsSent))
        {
            _repeats.Add(report);
            NoteDate(sent, known);
            return;
        }

        var counting = Intake.AsItCounts(report);
        if (series.EffectOf(counting, known) is not { } effect)
        {
            _repeats.Add(report);
            return;
        }

        sent ??= new(0, source, entry, entry.ToReport(source, study.Design.Ratio));
        if (mayClash && effect is ReportEffect.Added or ReportEffect.Revised && Clash(series, sent, counting) is { } problem)
        {
            Problems.Add(problem with { Report = sent.Index });
            return;
        }

        Intake.Add(report, effect);
        Listed.Add(sent.With(effect));
    }

    private void NoteDate(CheckedReport? sent, Entry known)
    {
        var isLater = sent?.Entry.ExtractedAt > (known.ExtractedAt ?? DateTimeOffset.MinValue);
        if (sent is not null && isLater && Redated.LastOrDefault()?.Entry.ExtractedAt != sent.Entry.ExtractedAt)
        {
            Redated.Add(sent.With(ReportEffect.Confirmed));
        }
    }

    private Problem? Clash(Series series, CheckedReport sent, Entry entry)
    {
        const string TooLarge = "This takes the study's total past 1,000,000,000.";
        var report = sent.Report;
        var total = Intake.Received.TotalWith(sent.Source, entry);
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
