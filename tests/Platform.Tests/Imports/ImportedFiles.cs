namespace Sequential.Platform.Tests;

internal static class ImportedFiles
{
    public const string Header = "study,period,observed,expected\n";

    public static async Task RegisterAsync(this INode node, IEnumerable<string> studies)
    {
        var rows = string.Concat(studies.Select(study => $"{study},500\n"));
        (await node.Http.PostAsync("imports/studies", $"study,limit\n{rows}", "text/csv")).As<ImportedStudies>();
    }

    /// <returns>The import's id.</returns>
    public static async Task<string> ImportAsync(this INode node, string file, string query = "") =>
        (await node.Http.PostAsync($"imports{query}", file, "text/csv")).As<ImportedReports>().Id!;

    public static Task<Answer> WithdrawAsync(this INode node, string id, string query = "", string? confirmation = null) =>
        node.Http.PostAsync(
            $"imports/{id}/withdrawals{query}",
            confirmation is null ? """{"reason":"Wrong"}""" : $$"""{"reason":"Wrong","confirmation":"{{confirmation}}"}""");

    public static async Task<ImportRecord?> RecordAsync(this INode node, string id) =>
        (await node.Http.AskAsync("imports?pageSize=1000")).As<Page<ImportRecord>>().Items.SingleOrDefault(one => one.Id == id);

    /// <summary>The studies whose names start so.</summary>
    public static async Task<List<Study>> StudiesAsync(this INode node, string prefix) =>
    [
        .. (await node.Http.AskAsync($"studies?pageSize=1000&q={prefix}")).As<Page<Study>>().Items
            .Where(study => study.Name.StartsWith(prefix, StringComparison.Ordinal)),
    ];
}
