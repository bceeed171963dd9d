using System.Net;
using System.Text.Json;

namespace Sequential.Platform.Tests;

[Collection(ApiFixture.Collection)]
public sealed class DiscoveryTests(ApiFixture api)
{
    private const string Studies = "examples/biased/studies.csv", Reports = "examples/biased/reports.csv";

    private HttpClient Http => api.Server.Http;

    [Fact]
    public async Task A_server_ranks_the_example_as_an_analysis_does_and_can_show_the_list_as_it_was()
    {
        (await api.Server.RunAsync("studies", "add", Studies)).Succeeded();
        (await api.Server.RunAsync("import", Reports)).Succeeded();
        var offline = (await ToolProcess.RunAsync("analyze", Reports, "--studies", Studies, "--json")).Json<List<Study>>();

        var list = await Http.AskAsync("discoveries?family=BIASED");
        var (family, then) = (list.As<DiscoveryList>().Families.Single(), DateTime.UtcNow);

        Assert.Equal((4, 1, "sim-biased-010"), (family.Signals, family.Discoveries, family.Studies[0].Study));
        Assert.Equal(
            offline.Select(study => (study.Name, study.PValue, study.CalibratedPValue, study.QValue)).Order(),
            family.Studies.Concat(family.Controls).Select(one => (one.Study, one.PValue, one.CalibratedPValue, one.QValue))
                .Order());
        Assert.Equal(offline[2].PValue, (await api.Server.StudyAsync(offline[2].Name, _ => true)).PValue);

        (await api.Server.RunAsync("studies", "label", "sim-biased-010", "--negative-control", "true")).Succeeded();
        Assert.Matches(
            @"(?m)^biased,sim-biased-010,true,.*,true,$",
            (await api.Server.RunAsync("discoveries", "--family", "biased", "--method", "by", "--csv")).Succeeded());
        Assert.Equal(list.Json.GetRawText(), (await Http.AskAsync($"discoveries?family=biased&asOf={then:O}")).Json.GetRawText());
        Assert.Equal(["places"], (await Http.AskAsync("discoveries?family=biased&places=3")).Fields);
        Assert.Equal(["fdr"], (await Http.AskAsync("discoveries?fdr=5")).Fields);
        (await Http.AskAsync("discoveries?family=none")).Is(HttpStatusCode.NotFound, "No study");
    }

    [Fact]
    public async Task A_dispersed_study_has_its_own_critical_value_and_verifies()
    {
        await api.Server.RegisterAsync("dispersed", """{"design":{"limit":20,"dispersion":2}}""");
        await Http.PostAsync("studies/dispersed/reports", """{"reports":[{"period":1,"observed":25,"expected":12}]}""");

        var study = await api.Server.StudyAsync("dispersed", _ => true);

        Assert.Equal(
            (7.198493, 0.090797, StudyStatus.Monitoring), (Round(study.CriticalValue), Round(study.PValue), study.Status));
        Assert.NotNull((await Http.AskAsync("studies/dispersed/what-if?dispersion=1")).As<WhatIfResult>().Study.Signal);
        Assert.Equal(JsonValueKind.True, (await Http.AskAsync("studies/dispersed/verification"))["ok"].ValueKind);
    }

    [Fact]
    public async Task The_calculators_take_a_bias()
    {
        const string Design = "limit=20&biasMean=0.2&biasSd=0.25";
        var power = (await Http.AskAsync($"power?{Design}&rr=2")).As<PowerResult>();

        Assert.Equal(8.865960, Round((await Http.AskAsync($"critical-value?{Design}")).As<Solution>().CriticalValue));
        Assert.Equal((8.865960, 0.940809), (Round(power.CriticalValue), Round(power.WithoutBias!.Results[0].Power)));
        Assert.Matches(
            @"(?s)^model,.*,liberal_alpha,bias_mean,bias_sd\n.*,8\.86596.*,0\.2,0\.25\n$",
            (await ToolProcess.RunAsync("cv", "-T", "20", "--bias-mean", "0.2", "--bias-sd", "0.25", "--csv")).Succeeded());
    }

    private static double Round(double? value) => Math.Round(value!.Value, 6);
}
