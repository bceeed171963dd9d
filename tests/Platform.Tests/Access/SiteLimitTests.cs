using System.Net;

namespace Sequential.Platform.Tests;

[Collection(GuardedServer.Collection)]
public sealed class SiteLimitTests(GuardedServer server)
{
    private const string Design = """{"design": {"limit": 20}}""";

    [Theory]
    [InlineData("json-other", "\"South\"", "reports[1].site: You may not report for 'South'. Your sites are: North.")]
    [InlineData("json-none", "null", "must name its site")]
    [InlineData("json-blank", "\" \"", "must name its site")]
    public async Task One_foreign_report_refuses_the_submission(string study, string site, string detail)
    {
        var north = await NorthAsync(study);
        (await north.PostAsync($"studies/{study}/reports", Reports("\"North\"", site))).Is(HttpStatusCode.Forbidden, detail);
        Assert.Equal(1, (await server.Admin.AskAsync($"studies/{study}")).As<Study>().Version);
    }

    [Theory]
    [InlineData("file-plain", "")]
    [InlineData("file-dry", "?dryRun")]
    [InlineData("file-skip", "?skipInvalid")]
    public async Task One_foreign_row_refuses_the_file(string study, string query)
    {
        var north = await NorthAsync(study);
        var file = $"study,period,site,observed,expected\n{study},1,North,1,0.5\nunregistered,1,South,1,0.5\n";
        (await north.PostAsync($"imports{query}", file, "text/csv"))
            .Is(HttpStatusCode.Forbidden, "line 3, column site: You may not report for 'South'");
        (await north.PostAsync($"imports{query}", $"study,period,observed,expected\n{study},1,1,0.5\n", "text/csv"))
            .Is(HttpStatusCode.Forbidden, "must name its site");
        Assert.Equal(1, (await server.Admin.AskAsync($"studies/{study}")).As<Study>().Version);
    }

    [Fact]
    public async Task Own_sites_are_accepted_in_any_spelling_and_events_record_each_caller()
    {
        var north = await NorthAsync("own");
        Assert.Equal(1, (await north.PostAsync("studies/own/reports", Reports("\" NORTH \""))).As<Receipt>().Added);
        var token = server.Issuer.Token(
            """{"sub": "7", "preferred_username": "ana", "roles": ["submitter"], "sites": ["South", 12]}""");
        Assert.Equal(
            2, (await server.Client(token).PostAsync("studies/own/reports", Reports("\"south\"", "12"))).As<Receipt>().Added);

        var events = await server.Admin.AskAsync("studies/own/events");
        var callers = string.Join(", ", events.Json.EnumerateArray().Select(each => $"{each.GetProperty("by")}").Distinct());
        Assert.Matches(@"^admin-key:[0-9a-f]{8}, key:own, oidc:7 \(ana\)$", callers);
    }

    [Theory]
    [InlineData("[\"North\"]")]
    [InlineData("[]")]
    [InlineData("\"\"")]
    [InlineData("{\"South\": true}")]
    public async Task A_token_with_a_sites_claim_has_no_other_site(string sites)
    {
        var limited = server.Client(server.Issuer.Token($$"""{"roles": "submitter", "sites": {{sites}}}"""));
        (await limited.PostAsync("studies/any/reports", Reports("\"South\""))).Is(HttpStatusCode.Forbidden, "'South'");
    }

    private static string Report(string site) => $$"""{"period": 1, "site": {{site}}, "observed": 1, "expected": 0.5}""";

    private static string Reports(params string[] sites) => $$"""{"reports": [{{string.Join(',', sites.Select(Report))}}]}""";

    private async Task<HttpClient> NorthAsync(string study)
    {
        (await server.Admin.PutAsync($"studies/{study}", Design)).As<Study>();
        return server.Client(await server.Admin.CreateKeyAsync(study, "submitter", """, "sites": ["North"]"""));
    }
}
