using System.Net;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class KeyCommandTests
{
    [Fact]
    public async Task An_operator_sets_access_up_loses_the_key_and_recovers_with_no_secret_in_the_log()
    {
        var database = await Shared.DatabaseAsync();
        await using var server = await Nodes.StartAsync(
            database, new() { ["Logging__LogLevel__Microsoft.AspNetCore"] = "Trace" });
        var first = await server.RunAsync("keys", "create", "maria", "--role", "admin");
        var admin = first.Succeeded().Trim();
        Assert.Contains("Access control is now on", first.Error);

        var feed = (await RunAsync(admin, "create north --role submitter --site North --expires 30d --json")).Json<ApiKey>();
        Assert.Equal(("key:maria", "North"), (feed.CreatedBy, Assert.Single(feed.Sites)));
        Assert.InRange((feed.ExpiresAt - feed.CreatedAt)?.TotalDays ?? 0, 29.9, 30.1);
        var mistaken = await RunAsync(admin, $"revoke {feed.Key}");
        Assert.Equal(2, mistaken.ExitCode);

        (await RunAsync(admin, "revoke maria")).Succeeded();
        var denied = await RunAsync(admin, "list");
        Assert.Equal(3, denied.ExitCode);
        Assert.Contains("'maria' was revoked", denied.Error);

        var rescue = (await ToolProcess.RunAsync("keys", "create", "rescue", "--role", "admin", "--postgres", database))
            .Succeeded().Trim();
        Assert.Matches("maria +revoked +admin .* local .* key:maria\nnorth +active .*\nrescue .* operator:",
            (await RunAsync(rescue, "list")).Output);

        var wrong = await Clients.Of(server.Url).With($"X-Api-Key: {rescue}x").AskAsync("studies");
        wrong.Is(HttpStatusCode.Unauthorized, "not a key");
        await Eventually.TrueAsync(() => server.Log.Contains("Refused credentials from 127.0.0.1: This is not a key"));
        var password = new Npgsql.NpgsqlConnectionStringBuilder(database).Password;
        Assert.All(
            [admin, feed.Key, rescue, password],
            secret => Assert.DoesNotContain(secret?[4..] ?? "", server.Log + wrong.Json + mistaken.Error + denied.Error));

        Task<ToolResult> RunAsync(string key, string command) => ToolProcess.RunAsync(
            ["keys", .. command.Split(' '), "--server", server.Url],
            input: null,
            new Dictionary<string, string> { ["SEQUENTIAL_API_KEY"] = key });
    }

    [Fact]
    public async Task The_first_key_can_be_made_in_a_data_folder()
    {
        using var data = new TemporaryFolder();
        var key = (await ToolProcess.RunAsync("keys", "create", "first", "--role", "admin", "--data", data.Path)).Succeeded()
            .Trim();
        var stored = await DirectKeys.UseAsync(data.Path, null, store => store.WithHashesAsync(), default);
        Assert.Equal(KeySecret.Hash(key), Assert.Single(stored).Hash);
    }
}
