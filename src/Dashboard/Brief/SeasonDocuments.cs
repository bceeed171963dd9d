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
}
