using System.Net;
using System.Text.Json;

namespace Sequential.Platform.Tests;

/// <summary>The simulated campaign of examples/, from its files alone, and the designs that a server must carry too.</summary>
[Collection(ApiFixture.Collection)]
public sealed class CampaignTests(ApiFixture fixture)
{
    private const string Folder = "examples/campaign";

    private INode Server => fixture.Server;

    [Fact]
    public async Task The_campaign_has_the_same_looks_and_figures_offline_and_on_a_server_and_can_be_questioned()
    {
        string[] studies = [$"{Folder}/studies.csv", "--baseline-rates", $"{Folder}/rates.csv", "--strict"];
        var offline =
            (await ToolProcess.RunAsync(["analyze", $"{Folder}/reports.csv", "--json", "--rr", "2", "--studies", .. studies]))
                .Json<List<Study>>();
        (await Server.RunAsync(["studies", "add", .. studies])).Succeeded();
        var imported = (await Server.RunAsync("import", $"{Folder}/reports.csv", "--strict", "--json")).Json<ImportedReports>();

        foreach (var study in offline)
        {
            var served = (await Server.RunAsync("status", study.Name, "--rr", "2", "--json")).Json<Study>();
            Assert.Equal(Text(study with { QValue = null }), Text(served));
        }

        Assert.Equal([8, null, null], offline.Select(study => study.Signal?.Look));
        Assert.Equal(imported.Revised, imported.Grown);
        Assert.DoesNotContain(offline, study => study.Revised);
        await CheckQuestionsAsync();
        var withdrawn = await Server.RunAsync("studies", "withdraw", "--import", imported.Id!, "--reason", "A test");
        Assert.Contains("3 studies", withdrawn.Succeeded());
        Assert.Null((await Server.Http.AskAsync("studies/myocarditis")).As<Study>().LastLook);
        Assert.True((await Server.Http.AskAsync("studies/myocarditis/verification")).As<Verification>().Ok);
    }

    [Theory]
    [InlineData("wald", """{"limit":20,"spending":"wald"}""", "tails=two")]
    [InlineData("table", """{"limit":20,"spendingTable":"5=0.01; 10=0.03"}""", "spending=pocock")]
    [InlineData("own", """{"thresholds":[8,12,15],"groupSizes":3}""", "thresholds=none,11,14")]
    [InlineData("two", """{"limit":20,"tails":"two","lowerAlpha":0.01}""", "tails=upper")]
    [InlineData(
        "events", """{"model":"conditional","historicalEvents":200,"history":"fixed-period","eventLimit":30}""", "eventLimit=40")]
    public async Task Each_kind_of_design_signals_verifies_and_replays(string kind, string design, string change)
    {
        var path = $"studies/kind-{kind}";
        await Server.RegisterAsync($"kind-{kind}", $$"""{"design":{{design}}}""");

        await Server.Http.PostAsync($"imports?study=kind-{kind}", "period,observed,expected\n1,4,3\n2,15,3", "text/csv");

        var study = (await Server.Http.AskAsync(path)).As<Study>();
        Assert.Equal(2, study.Signal!.Look);
        Assert.InRange(study.Adjusted!.Rr!.Value, 2, study.Rr!.Value * 1.05);
        Assert.True((await Server.Http.AskAsync($"{path}/verification")).As<Verification>().Ok);
        var other = (await Server.Http.AskAsync($"{path}/what-if?{change}")).As<WhatIfResult>().Study;
        Assert.Equal((2, false), (other.Signal!.Look, Text(other.Design) == Text(study.Design)));
    }

    [Fact]
    public async Task A_lower_signal_is_shown_as_fewer_events_everywhere()
    {
        await Server.RegisterAsync("fewer", """{"design":{"limit":50,"tails":"two"}}""");

        var imported = await ToolProcess.RunAsync(
            ["import", "-", "--study", "fewer", "--server", Server.Url], "period,observed,expected\n1,3,20");

        var signal = (await Server.Http.AskAsync("studies/fewer/explanation")).As<Explanation>().Signal;
        Assert.Equal((Direction.Lower, Signal.LowerCaveat), (signal.Direction, signal.Notice));
        string[] texts =
        [
            imported.Succeeded(), (await Server.RunAsync("status", "fewer")).Succeeded(),
            await Server.Http.GetStringAsync(new Uri("/study?name=fewer", UriKind.Relative)),
        ];
        Assert.All(texts, text => Assert.Equal((true, false), (text.Contains(Signal.LowerCaveat), text.Contains(Signal.Caveat))));
    }

    private static string Text<T>(T value) => JsonSerializer.Serialize(value, SequentialJson.Options);

    private async Task CheckQuestionsAsync()
    {
        const string Path = "studies/myocarditis";
        var explained = (await Server.Http.AskAsync($"{Path}/explanation")).As<Explanation>();
        var factor = explained.TippingPoint!.Factor!.Value;

        Assert.Contains(explained.Reports, sent => sent.Working!.Contains("of 42 risk days x 12 per 100000 person-years"));
        Assert.Null(await SignalAsync(FormattableString.Invariant($"scaleExpected={factor}")));
        Assert.NotNull(await SignalAsync(FormattableString.Invariant($"scaleExpected={factor - 0.001}")));
        Assert.Null(await SignalAsync("withoutStratum=12-29"));
        Assert.Null(await SignalAsync("baselineRate=12-29=60"));
        Assert.Equal(HttpStatusCode.BadRequest, (await Server.Http.AskAsync($"{Path}/what-if?withoutStratum=teens")).Status);
        Assert.Contains(
            "Signalled at look 8", (await Server.RunAsync("what-if", "myocarditis", "--baseline-rates", $"{Folder}/rates.csv"))
                .Succeeded());
        var report = await Server.Http.GetStringAsync(new Uri("report?study=myocarditis", UriKind.Relative));
        Assert.Matches(
            "(?s)95% at all looks.*per million of its.*adjusted RR at the signal.*"
                + "baseline would have to be higher.*Relative risk by stratum",
            report);

        async Task<SignalLook?> SignalAsync(string query) =>
            (await Server.Http.AskAsync($"{Path}/what-if?{query}")).As<WhatIfResult>().Study.Signal;
    }
}
