using System.Net;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class FollowUpTests(ApiFixture api)
{
    private const string Study = "follow/alpha/dose-2/heart/historical";
    private const string Other = "follow/alpha/dose-1/heart/historical";

    private static readonly string Url = $"studies/{Uri.EscapeDataString(Study)}";

    [Fact]
    public async Task A_signal_has_the_same_file_offline_and_on_a_server_where_it_gains_onsets_and_reviews()
    {
        using var folder = new TemporaryFolder();
        var studies = folder.Combine("studies.csv");
        var reports = folder.Combine("reports.csv");
        await File.WriteAllTextAsync(studies, $"study,limit,family,baseline_ppv\n{Study},50,follow,0.5\n{Other},50,follow,\n");
        await File.WriteAllTextAsync(reports, $"""
            study,period,age,sex,observed,expected
            {Study},1,12-29,M,22,2
            {Study},1,12-29,F,3,2
            {Study},1,30+,M,4,3
            {Study},1,30+,F,2,3
            {Other},1,30+,F,5,6
            """);
        string[] joined = ["--column", "stratum=age+sex"];
        await RunAsync("studies", "add", studies);
        await RunAsync(["import", reports, .. joined]);

        var offline = (await ToolProcess.RunAsync(["explain", Study, reports, "--studies", studies, .. joined, "--json"]))
            .Json<Explanation>();
        var stored = (await api.Server.Http.AskAsync($"{Url}/explanation")).As<Explanation>();
        Assert.Equal(offline.Questions, stored.Questions);
        Assert.Matches("largest excess is in 12-29/M.*dose 1 has 5 events against 6 expected", stored.Questions[2].Answer);
        Assert.Contains($"\n{Study},12-29,25,,4,6.25,", await RunAsync("status", Study, "--by", "age", "--csv"));
        Assert.Contains("5 events against 5 expected", await RunAsync("what-if", Study, "--only-stratum", "* F"));

        await RunAsync("studies", "review", Study, "--confirmed", "18", "--rejected", "6", "--status", "under-review");
        var sent = await api.Server.Http.PostAsync($"{Url}/reports", """{"onsets":[{"eventsByDay":[1,12,14,1,0,1,1,1]}]}""");
        var tooMany = await api.Server.Http.PostAsync($"{Url}/chart-reviews", """{"confirmed":30,"rejected":2}""");

        Assert.Equal((HttpStatusCode.OK, "confirmed"), (sent.Status, tooMany.Fields.Single()));
        var explained = string.Join(' ', (await RunAsync("explain", Study)).Split('\n', StringSplitOptions.TrimEntries));
        Assert.Contains("Days 2 to 3 have 26 events", explained);
        Assert.Contains("The RR is 3.60 if every pending one is rejected, 4.65 if", explained);
        Assert.DoesNotContain("The reports that it counted", explained);
        Assert.Contains("The reports that it counted", await RunAsync("explain", Study, "--reports"));
        Assert.True((await api.Server.Http.AskAsync($"{Url}/verification"))["ok"].GetBoolean());
    }

    private async Task<string> RunAsync(params string[] arguments) => (await api.Server.RunAsync(arguments)).Succeeded();
}
