using System.Security.Cryptography;
using System.Text;

namespace Sequential.Dashboard;

/// <summary>A season's printable documents, each as one HTML file.</summary>
public static class SeasonDocuments
{
    internal static readonly string Styles = Encoding.UTF8.GetString(Asset.PaperStyles.Bytes);

    /// <summary>The file carries its policy, which holds wherever it is opened.</summary>
    internal static readonly string Policy = "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; "
        + $"style-src 'sha256-{Convert.ToBase64String(SHA256.HashData(Asset.PaperStyles.Bytes))}'";

    /// <summary>The protocol's statistical appendix.</summary>
    public static Task<string> PlanAsync(Season season, SeasonPlan plan) =>
        Html.RenderAsync(Paper.Document($"{season.Protocol.Name}: statistical appendix", PlanPaper.Of(season, plan)));

    /// <summary>The committee's brief.</summary>
    /// <param name="figures">The season.</param>
    /// <param name="maskBelow">Counts below this are hidden, with every figure from which they follow.</param>
    public static Task<string> BriefAsync(SeasonFigures figures, int? maskBelow) =>
        Html.RenderAsync(Paper.Document($"{figures.Protocol.Name}: safety brief", BriefPaper.Of(new(figures, new(maskBelow)))));

    /// <summary>The brief's table, as an xlsx file.</summary>
    public static byte[] Workbook(SeasonFigures figures, int? maskBelow) => BriefWorkbook.Write(new(figures, new(maskBelow)));

    /// <summary>Both, as the answer to a cycle.</summary>
    public static async Task<CycleResult> CycleAsync(SeasonFigures figures, ImportedReports imported, int? maskBelow) =>
        new(figures.Standing, imported, figures.Warnings, await BriefAsync(figures, maskBelow), Workbook(figures, maskBelow));

    /// <summary>Says why counts cannot be masked below this, or null if they can.</summary>
    public static string? MaskFault(int? maskBelow) => maskBelow < 1 ? "Must be 1 or more, as 11 is." : null;
}
