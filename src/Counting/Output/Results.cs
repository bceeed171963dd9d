using System.Security.Cryptography;
using System.Text.Json;

namespace Sequential.Counting;

/// <summary>Writes what is sent and what stays. Each file is the query of its name under Sql/Results.</summary>
internal static class Results
{
    private static readonly string[] Sent =
        [Manifest.DosesFile, Manifest.BaselineFile, Manifest.OnsetsFile, Manifest.ReviewsFile, Manifest.ReportsFile];

    // The unmatched findings come before the list that no longer has them, so that no interruption loses one.
    private static readonly string[] Kept =
        ["attrition.csv", "codes.csv", PrivateFolder.UnmatchedReviewsFile, PrivateFolder.CasesFile];

    public static void Write(Workspace workspace, CountRequest request, string sentFolder, DateOnly lastDay)
    {
        using var kept = new OutputFolder(request.Private);
        using var sent = new OutputFolder(sentFolder);
        foreach (var name in Kept)
        {
            kept.Write(name, Query(workspace, name));
        }

        var manifest = new Manifest
        {
            Protocol = request.Protocol.Name,
            ProtocolHash = request.Protocol.Hash,
            CodesHash = HashOfCodes(workspace),
            Site = request.Site,
            ExtractedAt = request.ExtractedAt,
            Through = lastDay,
            Version = typeof(Results).Assembly.GetName().Version?.ToString(3) ?? "",
            Files = Sent.ToDictionary(name => name, name => sent.Write(name, Query(workspace, name))),
        };
        sent.Write(Manifest.FileName, [manifest.ToJson()]);
        kept.Finish();
        sent.Finish();
    }

    private static IEnumerable<string> Query(Workspace workspace, string file) =>
        workspace.Table(Workspace.Sql(file)).Select(row => Csv.Line(row));

    private static string HashOfCodes(Workspace workspace)
    {
        var codes = workspace.Rows(
            "SELECT DISTINCT kind, owner, plain_system(system), plain_code(code), concept, is_exception "
            + "FROM patterns ORDER BY ALL");
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(codes)));
    }
}
