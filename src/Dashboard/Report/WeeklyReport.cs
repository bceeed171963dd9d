using System.Security.Cryptography;
using System.Text;

namespace Sequential.Dashboard;

/// <summary>One HTML file that needs nothing else: no script, no link, and its styles and charts inside it.</summary>
public static class WeeklyReport
{
    /// <summary>Only this many studies get charts, so that the file of a large network stays fit to mail and print.</summary>
    private const int MostCharted = 12;

    internal static readonly string Styles = Encoding.UTF8.GetString(Asset.Styles.Bytes);

    /// <summary>The file carries its policy, which holds wherever it is opened.</summary>
    public static readonly string Policy = "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; "
        + $"style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Asset.Styles.Bytes))}'";

    /// <summary>The studies that get charts, most urgent first.</summary>
    internal static IEnumerable<Study> Charted(NetworkOverview overview) =>
        overview.Signals.Select(listed => listed.Study).Concat(overview.Near).Take(MostCharted);

    /// <summary>The report of an offline analysis, whose studies have their looks but no log.</summary>
    public static Task<string> OfAnalysisAsync(
        IReadOnlyList<Study> studies, Assessment assessment, string source, DateTimeOffset at)
    {
        if (studies is [var only])
        {
            return ReportView.OfStudy(only, null, source, at).ToFileAsync();
        }

        var ordered = studies.OrderBy(Triage.Needs).ThenByDescending(Triage.Nearness).ToList();
        var overview = NetworkOverview.Of([.. ordered.Select(study => new ListedStudy(study))], at, assessment.Signals) with
        {
            Families = assessment.Families,
        };
        var charted = ordered.Count <= MostCharted ? ordered : [.. Charted(overview)];
        return ReportView.OfNetwork(overview, ordered, charted, reviews: [], source).ToFileAsync();
    }
}
