namespace Sequential.Protocols;

/// <summary>The reports of a submission that names a protocol, as the rows of a file. A line is a place in it.</summary>
public static class SubmittedRows
{
    /// <summary>As for one study.</summary>
    private const int MostReports = 250_000;

    public static Outcome<ParsedFile<Report>> Of(Season season, Submission submission)
    {
        if (submission.Reports is not { Count: > 0 and <= MostReports } reports)
        {
            return submission.Reports?.Count > 0
                ? Refusal.TooLarge("reports", "A submission can hold at most 250,000 reports. Split it by period.")
                : Refusal.Invalid("reports", "At least one report is required.");
        }

        var finder = new StudyFinder(season);
        List<Row<Report>> rows = [];
        List<Problem> problems = [];
        foreach (var (index, report) in reports.Index().TakeWhile(_ => problems.Count < Season.MostProblems))
        {
            var row = RowOf(index, report, finder, submission.ExtractedAt);
            problems.AddRange(row.Refusal?.Problems.Select(problem => problem with { Report = index }) ?? []);
            if (!row.IsRefused)
            {
                rows.Add(row.Value);
            }
        }

        if (problems.Count > 0)
        {
            return Refusal.Invalid(problems);
        }

        var file = new ParsedFile<Report>(rows, [], new Dictionary<string, string>());
        return new Router(season, finder).Distribute(file, submission.Cumulative ?? false, (_, _) => null);
    }

    private static Outcome<Row<Report>> RowOf(int index, Report? report, StudyFinder finder, DateTimeOffset? extractedAt)
    {
        if (report is null)
        {
            return Refusal.Invalid("", "A report cannot be null.");
        }

        if (Fault(report) is { } fault)
        {
            return fault;
        }

        var study = finder.Find(new(
            Study: null, Cell(report.Product), Cell(report.Dose), Cell(report.Outcome), Cell(report.Comparator),
            HasControls: (report.Cases ?? report.Controls) is not null));

        // Doses are added up by period, site, stratum and time, so each must have one spelling, as it has in a file.
        return study.Select(name => new Row<Report>(index, name.Spelling, report with
        {
            Product = null,
            Dose = null,
            Outcome = null,
            Comparator = null,
            Period = Period.Parse(report.Period ?? "").ToString(),
            Site = Cell(report.Site),
            Stratum = Cell(report.Stratum),
            ExtractedAt = report.ExtractedAt ?? extractedAt,
        }));
    }

    /// <summary>A study checks its reports, but a sum of doses could hide a negative part, or overflow first.</summary>
    private static Refusal? Fault(Report report)
    {
        if (!Period.TryParse(report.Period, out _))
        {
            return Refusal.Invalid("period", Period.Fault(report.Period));
        }

        if (report.Observed is < 0 or > Limits.Count)
        {
            return Refusal.Invalid("observed", "Must be from 0 to 1,000,000,000.");
        }

        if (report.Completeness is < 0 or > 1)
        {
            return Refusal.Invalid("completeness", "Must be from 0 to 1.");
        }

        return ReportColumns.Amounts.FirstOrDefault(column => column.AmountIn(report) is < 0 or > Limits.Exposed) is { } wrong
            ? Refusal.Invalid(wrong.Name, "Must be from 0 to 1e15.")
            : null;
    }

    private static string? Cell(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();
}
