using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class ServeTests
{
    [Fact]
    public async Task Every_acknowledged_submission_survives_kill_9_and_no_postgres_is_left()
    {
        using var data = new TemporaryFolder();
        var acknowledged = new ConcurrentBag<(string Study, string Id)>();
        string[] studies = ["a", "b", "c", "d"];
        await using (var server = await ServerProcess.StartAsync(["--data", data.Path]))
        {
            var postgres = PostgresId(data);
            var second = await ToolProcess.RunAsync(
                "serve", "--data", data.Path, "--urls", $"http://127.0.0.1:{FreePort.Next()}");
            Assert.Equal(2, second.ExitCode);
            Assert.Contains(data.Path, second.Error);

            var senders = studies.Select(study => Task.Run(async () =>
            {
                await server.Http.PutAsync($"studies/{study}", """{"design":{"limit":10000}}""");
                for (var week = 1; week < 10_000; week++)
                {
                    (await server.Http.PostAsync($"studies/{study}/reports",
                        $$"""{"id":"{{week}}","reports":[{"period":{{week}},"observed":1,"expected":1}]}""")).As<Receipt>();
                    acknowledged.Add((study, $"{week}"));
                }
            })).ToList();
            await Eventually.TrueAsync(() => acknowledged.Count >= 200);
            await server.KillAsync();

            await Assert.ThrowsAnyAsync<HttpRequestException>(() => Task.WhenAll(senders));
            await Eventually.TrueAsync(() => !IsRunning(postgres));
        }

        await using var restarted = await ServerProcess.StartAsync(["--data", data.Path]);
        foreach (var study in studies)
        {
            var stored = (await restarted.Http.AskAsync($"studies/{study}/events")).As<List<RecordedEvent>>()
                .Where(recorded => recorded.Type == "reports-received").Select(recorded => recorded.Submission).ToList();
            Assert.Distinct(stored);
            Assert.Subset(stored.ToHashSet(), acknowledged.Where(one => one.Study == study).Select(one => one.Id).ToHashSet());
            Assert.Equal(stored.Count, (await restarted.Http.AskAsync($"studies/{study}")).As<Study>().Observed);
        }

        var last = PostgresId(data);
        Assert.Equal(0, await restarted.StopAsync());
        Assert.False(IsRunning(last));
    }

    [Fact]
    public async Task While_the_database_is_down_writes_get_503_and_afterwards_they_work()
    {
        const string Week = """{"id":"w1","reports":[{"period":1,"observed":1,"expected":1}]}""";
        await using var postgres = await PrivatePostgres.StartAsync();
        await using var server = await Nodes.StartAsync(await postgres.CreateDatabaseAsync());
        await server.Http.PutAsync("studies/s", """{"design":{"limit":20}}""");

        await postgres.CrashAsync();
        Answer[] refused = [await server.Http.PostAsync("studies/s/reports", Week), await server.Http.AskAsync("studies")];
        foreach (var answer in refused)
        {
            Assert.Equal(HttpStatusCode.ServiceUnavailable, answer.Status);
            Assert.NotNull(answer.Response.Headers.RetryAfter);
        }

        await postgres.RestartAsync();
        var retried = await Eventually.GetAsync(
            () => server.Http.PostAsync("studies/s/reports", Week), answer => answer.Status == HttpStatusCode.OK);

        // A write that was slow to fail is answered with 503 while it still runs, and may reach the restarted database.
        Receipt[] appliedOnce = [new() { Added = 1, Version = 3 }, new() { Duplicate = true, Unchanged = 1, Version = 3 }];
        Assert.Contains(retried.As<Receipt>(), appliedOnce);
    }

    [Theory]
    [InlineData("--postgres", "Host=127.0.0.1;Port=1;Password=hunter2", "cannot be reached")]
    [InlineData("--postgres", "hunter2", "--postgres")]
    [InlineData("--silo-port", "many", "SiloPort")]
    [InlineData("--settings", "absent.json", "absent.json")]
    public async Task A_setting_that_cannot_work_is_explained_without_a_stack_trace_or_a_secret(
        string flag, string value, string cause)
    {
        using var data = new TemporaryFolder();

        var result = await ToolProcess.RunAsync(
            ["serve", flag, value], null, new Dictionary<string, string> { ["SEQUENTIAL_DATA"] = data.Path });

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
        Assert.DoesNotMatch("hunter2|   at ", result.Error);
    }

    [Fact]
    public async Task A_settings_file_applies_and_gives_way_to_variables_and_flags()
    {
        using var folder = new TemporaryFolder();
        var file = folder.Combine("settings.json");
        await File.WriteAllTextAsync(
            file, """{"Urls":"http://127.0.0.1:1","Sequential":{"SiloPort":1,"DrainSeconds":0,"LogFormat":"neither"}}""");
        string[] flags = ["--settings", file, "--postgres", await Shared.DatabaseAsync(), "--silo-port", $"{FreePort.Next()}"];

        var refused = await ToolProcess.RunAsync(["serve", .. flags]);
        await using var server =
            await ServerProcess.StartAsync(flags, new Dictionary<string, string> { ["SEQUENTIAL_LOGFORMAT"] = "json" });

        Assert.Contains("must be text or json", refused.Error);
        Assert.Equal(HttpStatusCode.OK, (await server.Http.AskAsync("studies")).Status);
    }

    [Theory]
    [InlineData("absent.pem", null)]
    [InlineData("junk.pem", "junk.pem")]
    public async Task A_certificate_that_cannot_be_loaded_is_explained(string certificate, string? key)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder.Combine("junk.pem"), "junk");
        var environment = new Dictionary<string, string>
        {
            ["SEQUENTIAL_POSTGRES"] = await Shared.DatabaseAsync(),
            ["Kestrel__Certificates__Default__Path"] = folder.Combine(certificate),
            ["Kestrel__Certificates__Default__KeyPath"] = key is null ? "" : folder.Combine(key),
        };

        var result = await ToolProcess.RunAsync(
            ["serve", "--urls", $"https://127.0.0.1:{FreePort.Next()}", "--silo-port", $"{FreePort.Next()}"], null, environment);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("The TLS certificate cannot be loaded", result.Error);
        Assert.DoesNotContain("   at ", result.Error);
    }

    [Fact]
    public async Task Help_gives_the_data_folder_of_this_platform_and_user()
    {
        using var home = new TemporaryFolder();

        var help = await ToolProcess.RunAsync(
            ["serve", "--help"], null, new Dictionary<string, string> { ["XDG_DATA_HOME"] = home.Path });

        var parent = OperatingSystem.IsMacOS() ? "Library/Application Support" : home.Path;
        Assert.Contains($"{parent}/sequential]", help.Succeeded());
    }

    private static int PostgresId(TemporaryFolder data) =>
        int.Parse(File.ReadLines(data.Combine("postgres", "cluster", "postmaster.pid")).First(), CultureInfo.InvariantCulture);

    // A zombie has ended: a container may have nobody to reap it.
    private static bool IsRunning(int id)
    {
        using var ps = Process.Start(
            new ProcessStartInfo("ps", ["-o", "stat=", "-p", $"{id}"]) { RedirectStandardOutput = true })!;
        return ps.StandardOutput.ReadToEnd().Trim() is [not 'Z', ..];
    }
}
