namespace Sequential.Surveillance;

/// <summary>The only sites for which a caller may report.</summary>
public sealed class SiteLimit(IReadOnlyList<Name> sites)
{
    private const int Shown = 12;

    /// <summary>Refuses a submission that holds any other report, naming each site at its first report.</summary>
    public Refusal? Check(Submission submission)
    {
        List<Problem> problems = [.. (submission.Reports ?? []).Index()
            .Where(report => report.Item is not null)
            .Select(report => (report.Index, Site: report.Item?.Site?.Trim() ?? ""))
            .DistinctBy(report => report.Site)
            .Where(report => !(Name.TryParse(report.Site, out var site, out _) && sites.Contains(site)))
            .Take(Shown)
            .Select(report => new Problem("site", Explain(report.Site)) { Report = report.Index })];
        return problems.Count == 0 ? null : new(RefusalKind.Forbidden, problems);
    }

    private string Explain(string site) =>
        (site.Length == 0 ? "Each report must name its site." : $"You may not report for {Text.Quote(site)}.")
        + (sites.Count == 0 ? " You have no sites." : $" Your sites are: {string.Join(", ", sites.Take(Shown))}")
        + (sites.Count > Shown ? ", …" : sites.Count > 0 ? "." : "");
}
