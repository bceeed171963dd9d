namespace Sequential.Surveillance;

/// <summary>The only sites for which a caller may report.</summary>
public sealed class SiteLimit(IReadOnlyList<Name> sites)
{
    private const int Shown = 12, Most = 100;

    /// <summary>What is wrong with the sites that an admin gives to <paramref name="holder"/>.</summary>
    public static IEnumerable<Problem> Problems(IReadOnlyList<string?>? sites, string holder)
    {
        if (sites?.Count > Most)
        {
            yield return new("sites", $"{holder} can have at most {Most} sites.");
        }

        foreach (var (index, site) in (sites ?? []).Take(Most).Index())
        {
            if (!Name.TryParse(site, out _, out var fault))
            {
                yield return new($"sites[{index}]", fault);
            }
        }
    }

    /// <summary>Sites that have no <see cref="Problems"/>, as they are stored.</summary>
    public static string[] Spellings(IReadOnlyList<string?>? sites) =>
        [.. (sites ?? []).OfType<string>().Select(Name.Parse).Distinct().Select(site => site.Spelling)];

    /// <summary>Refuses a submission that holds any other report, naming each site at its first report.</summary>
    public Refusal? Check(Submission submission)
    {
        List<Problem> problems = [.. (submission.Reports ?? []).Index()
            .Where(report => report.Item is not null)
            .Select(report => (report.Index, Site: report.Item?.Site?.Trim() ?? ""))
            .DistinctBy(report => report.Site)
            .Where(report => IsOthers(report.Site))
            .Take(Shown)
            .Select(report => new Problem("site", Explain(report.Site)) { Report = report.Index })];
        var ofSupplement = (submission.Onsets ?? []).Select(onsets => onsets?.Site)
            .Concat((submission.ReviewedCases ?? []).Select(review => review?.Site))
            .Select(site => site?.Trim() ?? "");
        problems.AddRange(ofSupplement.Distinct().Where(IsOthers).Take(Shown).Select(site => new Problem("site", Explain(site))));
        return problems.Count == 0 ? null : new(RefusalKind.Forbidden, problems);
    }

    private bool IsOthers(string site) => !(Name.TryParse(site, out var name, out _) && sites.Contains(name));

    private string Explain(string site) =>
        (site.Length == 0 ? "Each report must name its site." : $"You may not report for {Text.Quote(site)}.")
        + (sites.Count == 0 ? " You have no sites." : $" Your sites are: {string.Join(", ", sites.Take(Shown))}")
        + (sites.Count > Shown ? ", …" : sites.Count > 0 ? "." : "");
}
