using System.Net;

namespace Sequential.Platform.Tests;

[Collection(AuditFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ReplayRoutesTests(AuditFixture servers)
{
    private readonly HttpClient _http = servers.Embedded.Http;

    [Theory]
    [InlineData("2024-02-01", "", "")]
    [InlineData("2024-03-01T09:00:00Z", "", "DTaP/seizure 1")]
    [InlineData("2024-03-10", "", "DTaP/seizure 7, MMR/fever 11")]
    [InlineData("2024-03-10", "&status=signal", "MMR/fever 11")]
    [InlineData("2024-03-10", "&status=closed", "")]
    [InlineData("2024-03-03", "&q=after", "")]
    [InlineData("2024-03-04", "&q=AFTER", "MMR/fever 2")]
    [InlineData("2024-03-22", "&status=monitoring", "Guillain-Barré 4")]
    [InlineData("2024-04-01", "", "DTaP/seizure 7, Guillain-Barré 6, MMR/fever 21, planned 1")]
    public async Task The_list_is_paged_and_filtered_as_it_stood(string asOf, string filter, string expected)
    {
        List<Study> studies = [];
        Page<Study>? page = null;
        do
        {
            page = (await _http.AskAsync($"studies?asOf={asOf}{filter}&pageSize=1&after={page?.Next}")).As<Page<Study>>();
            studies.AddRange(page.Items);
        }
        while (page.Next is not null);

        Assert.Equal(expected, string.Join(", ", studies.Select(study => $"{study.Name} {study.Version}")));
    }

    [Fact]
    public async Task A_signal_is_explained()
    {
        var answer = await _http.AskAsync("studies/mmr%2Ffever/explanation");
        Assert.Equal("2024-W03", answer["today"].GetProperty("period").GetString());
        Assert.Equal("key:north", answer["reports"][0].GetProperty("received").GetProperty("by").GetString());
        Assert.Equal(0, (await _http.AskAsync("studies/mmr%2Ffever/explanation?version=11"))["since"].GetArrayLength());
        Assert.Equal(HttpStatusCode.Conflict, (await _http.AskAsync("studies/planned/explanation")).Status);

        var text = (await servers.Embedded.RunAsync("explain", "MMR/fever")).Succeeded();
        Assert.Contains("forced by key:analyst at 2024-03-09 09:00:01 UTC", text);
        Assert.Contains("would signal only later, in period 2024-W03", text);
        Assert.Contains(Signal.Caveat, text);
    }

    [Fact]
    public async Task A_what_if_is_marked_and_never_stored()
    {
        var answer = await _http.AskAsync("studies/mmr%2Ffever/what-if?minEvents=8");
        Assert.True(answer["whatIf"].GetBoolean());
        Assert.Equal(6, answer["study"].GetProperty("signal").GetProperty("look").GetInt32());
        Assert.Equal(["alpha"], (await _http.AskAsync("studies/mmr%2Ffever/what-if?alpha=2")).Fields);

        var csv = (await servers.Embedded.RunAsync("what-if", "MMR/fever", "--group-sizes", "5", "15", "--csv")).Succeeded();
        Assert.Equal(6, csv.Split("\nMMR/fever (what-if),").Length - 1);
        Assert.True((await _http.AskAsync("studies/mmr%2Ffever")).As<Study>() is { Version: 21, Signal.Look: 3 });
    }

    [Theory]
    [InlineData("studies/none/explanation")]
    [InlineData("studies/none/what-if")]
    [InlineData("studies/none/verification")]
    [InlineData("export?study=none")]
    public async Task An_unknown_study_is_not_found(string url) =>
        Assert.Equal(HttpStatusCode.NotFound, (await _http.AskAsync(url)).Status);
}
