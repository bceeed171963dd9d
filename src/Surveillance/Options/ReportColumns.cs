namespace Sequential.Surveillance;

/// <summary>The table of columns that a file of reports can have.</summary>
public static class ReportColumns
{
    public static readonly ReportColumn Study = new("study", ValueKind.Name)
    {
        Help = "The study's name. Without it, the file is one study.",
        IsGuarded = true,
        Synonyms = ["studies"],
    };

    public static readonly ReportColumn Period = new("period", ValueKind.Period)
    {
        Help = "A whole number, a day, a week, a month or a quarter.",
    };

    public static readonly ReportColumn Site = new("site", ValueKind.Name)
    {
        Help = "The data partner.",
        IsGuarded = true,
    };

    public static readonly ReportColumn Stratum = new("stratum", ValueKind.Name)
    {
        Help = "The age group or other stratum.",
        IsGuarded = true,
        Synonyms = ["strata", "stratas"],
    };

    public static readonly ReportColumn Observed = new("observed", ValueKind.Whole)
    {
        Help = "The events seen.",
        Amount = report => report.Observed,
    };

    public static readonly ReportColumn Expected = new("expected", ValueKind.Number)
    {
        Help = "The events expected at the baseline rate.",
        Amount = report => report.Expected,
    };

    public static readonly ReportColumn Exposed = new("exposed", ValueKind.Number)
    {
        Help = "Doses or person-time, in the unit of the study's rates. Binomial: that of the exposed arm.",
        Amount = report => report.Exposed,
    };

    public static readonly ReportColumn Completeness = new("completeness", ValueKind.Share)
    {
        Help = "The share of events that could be on record.",
        Default = "1",
        IsGuarded = true,
        Synonyms = ["complete", "datacompleteness"],
    };

    public static readonly ReportColumn Cases = new("cases", ValueKind.Whole)
    {
        Help = "Binomial: the events in the risk window or among the exposed.",
        Amount = report => report.Cases,
    };

    public static readonly ReportColumn Controls = new("controls", ValueKind.Whole)
    {
        Help = "Binomial: the events in the control window or among the unexposed.",
        Amount = report => report.Controls,
    };

    public static readonly ReportColumn Ratio = new("ratio", ValueKind.Ratio)
    {
        Help = "Binomial: controls per case under the null.",
        Default = "the design's",
        IsGuarded = true,
        Synonyms = ["z", "zp", "zratio", "matchingratio", "matchratio", "controlratio", "windowratio", "controlspercase"],
    };

    public static readonly ReportColumn CaseProbability = new("caseProbability", ValueKind.Share)
    {
        Help = "Binomial: the chance under the null that an event is a case, in place of the ratio.",
        IsGuarded = true,
        Synonyms = ["p", "p0", "prob", "probability"],
    };

    public static readonly ReportColumn ExtractedAt = new("extractedAt", ValueKind.Time)
    {
        Help = "The last day that the data cover.",
        IsGuarded = true,
        Synonyms = ["extractdate", "extractiondate"],
    };

    public static readonly ReportColumn Doses = new("doses", ValueKind.Number)
    {
        Help = "The doses given in the period.",
        Amount = report => report.Doses,
        Level = Release.Second,
    };

    public static readonly ReportColumn PersonDays = new("personDays", ValueKind.Number)
    {
        Help = "The days at risk.",
        Amount = report => report.PersonDays,
        Level = Release.Second,
    };

    public static readonly ReportColumn PersonYears = new("personYears", ValueKind.Number)
    {
        Help = "The years at risk, of 365.25 days.",
        Amount = report => report.PersonYears,
        Level = Release.Second,
    };

    public static readonly ReportColumn ControlExposed = new("controlExposed", ValueKind.Number)
    {
        Help = "Binomial: the exposure of the control arm, which with the exposed arm's gives the ratio.",
        Amount = report => report.ControlExposed,
        Level = Release.Second,
    };

    public static IReadOnlyList<ReportColumn> All { get; } =
    [
        Study, Period, Site, Stratum, Observed, Expected, Exposed, Completeness, Cases, Controls, Ratio, CaseProbability,
        ExtractedAt, Doses, PersonDays, PersonYears, ControlExposed,
    ];

    /// <summary>The counts and exposures, which add up over rows.</summary>
    public static IReadOnlyList<ReportColumn> Amounts { get; } = [.. All.Where(column => column.Amount is not null)];

    /// <summary>The release level that every node must have reached before this report is sent to a study.</summary>
    public static int LevelOf(Report report)
    {
        var level = Release.First;
        foreach (var column in Amounts)
        {
            if (column.Level > level && column.AmountIn(report) is not null)
            {
                level = column.Level;
            }
        }

        return level;
    }
}
