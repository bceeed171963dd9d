using System.Net;
using Npgsql;

namespace Sequential.Platform.Tests;

[Collection(GuardedServer.Collection)]
public sealed class KeyTests(GuardedServer server)
{
    [Fact]
    public async Task Keys_start_and_end_on_every_node_and_the_server_never_reopens()
    {
        var database = await Shared.DatabaseAsync();
        await using var one = await AccessNode.StartAsync(database);
        await using var other = await AccessNode.StartAsync(database);
        (await one.Client().PostAsync("keys", """{"name": "v", "roles": ["viewer"]}"""))
            .Is(HttpStatusCode.BadRequest, "first key");

        var key = await one.Client().CreateKeyAsync("Maria", "admin");
        Assert.Matches("^seq_[A-Za-z0-9]{43}$", key);
        Assert.Equal(HttpStatusCode.Unauthorized, (await one.Client().AskAsync("caller")).Status);
        Assert.Equal("key:Maria", await other.Client(key).CallerAsync());
        Assert.Equal("key:Maria", await other.Client().With($"X-Api-Key: {key}").CallerAsync());
        Assert.Equal("key:new", await other.Client(await one.Client(key).CreateKeyAsync("new", "viewer")).CallerAsync());
        Assert.DoesNotContain(key[4..], await Sql.RunAsync(database, "select json_agg(k) from sequential.api_keys k"));
        Assert.DoesNotContain(key[4..], $"{(await one.Client(key).AskAsync("keys")).Json}");

        await one.Client(key).PostAsync("keys/new/revoke", "");
        var revoked = (await one.Client(key).PostAsync("keys/maria/revoke", "")).As<ApiKey>();
        Assert.Equal(("local", "key:Maria", KeyStatus.Revoked), (revoked.CreatedBy, revoked.RevokedBy, revoked.Status));
        (await one.Client(key).AskAsync("caller")).Is(HttpStatusCode.Unauthorized, "was revoked");
        await Task.Delay(TimeSpan.FromSeconds(2));
        (await other.Client(key).AskAsync("caller")).Is(HttpStatusCode.Unauthorized, "was revoked");

        await Assert.ThrowsAsync<PostgresException>(() => Sql.RunAsync(database, "delete from sequential.api_keys"));
        await using var restarted = await AccessNode.StartAsync(database);
        Assert.Equal(HttpStatusCode.Unauthorized, (await restarted.Client().AskAsync("caller")).Status);
    }

    [Fact]
    public async Task A_name_is_never_used_twice_and_the_first_revocation_stands()
    {
        await server.Admin.CreateKeyAsync("once", "viewer");
        var first = (await server.Admin.PostAsync("keys/once/revoke", "")).As<ApiKey>();
        Assert.Equal(first.RevokedAt, (await server.Admin.PostAsync("keys/once/revoke", "")).As<ApiKey>().RevokedAt);
        (await server.Admin.PostAsync("keys", """{"name": "ONCE", "roles": ["viewer"]}"""))
            .Is(HttpStatusCode.Conflict, "never used twice");
    }

    [Theory]
    [InlineData("""{"name": "a b", "roles": ["viewer"]}""", "name")]
    [InlineData("""{"name": "a\n", "roles": ["viewer"]}""", "name")]
    [InlineData("""{"name": "seq_pasted", "roles": ["viewer"]}""", "name")]
    [InlineData("""{"name": "a"}""", "roles")]
    [InlineData("""{"name": "a", "roles": ["owner"]}""", "roles[0]")]
    [InlineData("""{"name": "a", "roles": ["viewer"], "sites": ["North"]}""", "sites")]
    [InlineData("""{"name": "a", "roles": ["submitter", "admin"], "sites": ["North"]}""", "sites")]
    [InlineData("""{"name": "a", "roles": ["submitter"], "sites": [""]}""", "sites[0]")]
    [InlineData("""{"name": "a", "roles": ["submitter"], "site": "North"}""", "site")]
    [InlineData("""{"name": "a", "roles": ["viewer"], "expiresAt": "2020-01-01"}""", "expiresAt")]
    public async Task A_bad_request_names_its_field(string body, string field) =>
        Assert.Equal([field], (await server.Admin.PostAsync("keys", body)).Fields);

    [Fact]
    public async Task A_key_expires_and_a_database_that_is_down_is_not_a_bad_key()
    {
        var database = await Shared.DatabaseAsync();
        await using var node = await AccessNode.StartAsync(database, $"AdminKey={Clients.AdminKey}");
        var admin = node.Client(Clients.AdminKey);
        var old = node.Client(await admin.CreateKeyAsync("old", "viewer", """, "expiresAt": "2999-01-01" """));
        Assert.Equal("key:old", await old.CallerAsync());
        await Sql.RunAsync(database, "update sequential.api_keys set expires_at = now()");
        var viewer = node.Client(await admin.CreateKeyAsync("scraper", "viewer"));
        (await old.AskAsync("caller")).Is(HttpStatusCode.Unauthorized, "has expired");

        // The node's next reads of the keys wait for this lock until they time out, as on a database that hangs.
        await using var blocker = new NpgsqlConnection(database);
        await blocker.OpenAsync();
        await using var block = new NpgsqlCommand("begin; lock table sequential.api_keys", blocker);
        await block.ExecuteNonQueryAsync();
        await Task.Delay(KeyStore.CacheLifetime);
        var (refused, scrape) = (viewer.AskAsync("caller"), viewer.CallerAsync("/metrics"));
        (await refused).Is(HttpStatusCode.ServiceUnavailable, "database");
        Assert.NotNull((await refused).Response.Headers.RetryAfter);
        Assert.Equal("key:scraper", await scrape);

        await blocker.CloseAsync();
        Assert.Equal("key:scraper", await viewer.CallerAsync());
    }
}
