using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Npgsql;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed partial class ManifestRunTests
{
    [Fact]
    public async Task Two_pods_migrate_form_a_cluster_without_ddl_rights_and_expose_what_the_alerts_name()
    {
        var spec = (await Manifests.RenderAsync("trial")).Silos.Spec.Template.Spec;
        var secret = (await Manifests.TrialSecretAsync()).StringData;
        var owner = await Shared.EmptyDatabaseAsync();
        secret["postgres-owner"] = AsUri(owner);
        secret["postgres"] = AsUri(await MigrateTests.CreateRoleAsync(owner, new Uri(secret["postgres"]).UserInfo.Split(':')[0]));
        secret["rabbitmq"] = $"{await (await Shared.BrokerAsync()).CreateVirtualHostAsync()}";

        // Only Linux has more loopback addresses than one.
        var address = OperatingSystem.IsLinux() ? IPAddress.Parse("127.0.0.2") : IPAddress.Loopback;
        using LocalPod first = new(spec, secret, IPAddress.Loopback), second = new(spec, secret, address);
        await Task.WhenAll(first.StartAsync(), second.StartAsync());

        const string Members = "select string_agg(address, ' ' order by address) from sequential.orleans_silos where status = 3";
        Assert.Equal($"127.0.0.1 {address}", await Sql.RunAsync(owner, Members));
        foreach (var pod in new[] { first, second })
        {
            Assert.True(await pod.PassesAsync(silo => silo.ReadinessProbe) && await pod.PassesAsync(silo => silo.LivenessProbe));
            Assert.Equal(HttpStatusCode.Unauthorized, await pod.Http.ProbeAsync("/metrics"));
            pod.Http.DefaultRequestHeaders.Authorization = new("Bearer", secret["admin-key"]);
        }

        await Eventually.SucceedsAsync(() => AlertsHaveTheirSeriesAsync(first));

        (await first.Http.PutAsync("studies/s", Nodes.Design)).As<Study>();
        const string Week = """{"reports":[{"period":1,"observed":30,"expected":1}]}""";
        (await second.Http.PostAsync("studies/s/reports", Week)).As<Receipt>();
        Assert.Equal(StudyStatus.Signal, (await first.Http.AskAsync("studies/s")).As<Study>().Status);
        Assert.Equal("1", await Sql.RunAsync(owner, "select count(*) from sequential.orleans_grain_states"));

        await Eventually.TrueAsync(() => first.Log.Concat(second.Log).Any(line => line.Contains("signalled")));
        Assert.All(
            first.Log.Concat(second.Log), line => Assert.NotNull(JsonElement.Parse(line).GetProperty("Message").GetString()));
        Assert.DoesNotContain(first.Log.Concat(second.Log), line => line.Contains("permission denied"));
    }

    /// <summary>Before any traffic: a series that appears only with its first event raises no alert for that one.</summary>
    private static async Task AlertsHaveTheirSeriesAsync(LocalPod pod)
    {
        var metrics = await pod.Http.GetStringAsync(new Uri("/metrics", UriKind.Relative));
        var selectors = Selector().Matches(await File.ReadAllTextAsync(Path.Combine(Manifests.Folder, "alerts.yaml")));

        Assert.NotEmpty(selectors);
        Assert.All(selectors, selector => Assert.Equal(
            0, metrics.Series(selector.Groups["name"].Value, selector.Groups["label"].Value).Max()));
    }

    private static string AsUri(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        return $"postgres://{settings.Username}:{settings.Password}@{settings.Host}:{settings.Port}/{settings.Database}";
    }

    [GeneratedRegex(@"(?<name>sequential_\w+)(\{(?<label>[^}]+)\})?")]
    private static partial Regex Selector();
}
