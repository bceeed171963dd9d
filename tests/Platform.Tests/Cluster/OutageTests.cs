using System.Net;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class OutageTests
{
    private const string Sessions =
        "from pg_stat_activity where datname = current_database() and application_name = 'sequential'";

    [Fact]
    public async Task While_the_database_is_silent_requests_are_refused_and_then_the_nodes_recover()
    {
        var database = await Shared.DatabaseAsync();
        using var proxy = new Proxy(new NpgsqlConnectionStringBuilder(database).Port);
        var starting = LocalNode.StartAsync(proxy.To(database));
        await using var node = await LocalNode.StartAsync(proxy.To(database));
        await using var peer = await starting;
        await node.Http.PutAsync("studies/s", Nodes.Design);

        proxy.Stall();
        var answers = await Task.WhenAll(Enumerable.Range(0, Admission.Running + 100).Select(_ => node.SubmitAsync("s", 1)));

        Assert.All(answers, answer => Assert.True(
            answer is { Status: HttpStatusCode.ServiceUnavailable, Response.Headers.RetryAfter: not null }));
        await Eventually.TrueAsync(async () => await node.Http.ProbeAsync("/health/ready") == HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.OK, await node.Http.ProbeAsync("/health/live"));
        Assert.Contains("database cannot be reached", (await node.Http.AskAsync("studies"))["detail"].GetString());

        // Every pooled connection is stale by the time the database is back.
        await Sql.RunAsync(database, $"select pg_terminate_backend(pid) {Sessions}");
        proxy.Resume();
        await node.DeliverAsync("s", 1);
        await peer.DeliverAsync("s", 2);

        Assert.Equal(2, (await node.Http.AskAsync("studies/s")).As<Study>().Observed);
        Assert.Equal(HttpStatusCode.OK, await node.Http.ProbeAsync("/health/ready"));
        Assert.Equal("2", await Sql.RunAsync(database, "select count(*) from sequential.orleans_silos where status = 3"));
        Assert.InRange(node.Log.Split('\n').Length, 2, 100);
    }

    [Fact]
    public async Task Broken_connections_alone_are_no_outage_and_leave_no_stale_one_in_the_pool()
    {
        var connectionString = await Shared.DatabaseAsync();
        await using var database = new Database(connectionString);
        using var watch = new DatabaseWatch(database, NullLogger<DatabaseWatch>.Instance);
        await (await database.Connections.OpenConnectionAsync()).CloseAsync();
        Assert.Null(database.Host.Ping());

        await Sql.RunAsync(connectionString, $"select pg_terminate_backend(pid) {Sessions}");
        await Eventually.TrueAsync(async () => await Sql.RunAsync(connectionString, $"select count(*) {Sessions}") == "0");
        await watch.StartAsync(default);
        await Eventually.TrueAsync(async () => await Sql.RunAsync(connectionString, $"select count(*) {Sessions}") == "1");
        await watch.StopAsync(default);

        Assert.False(watch.IsDown);
        Assert.Equal(1, await database.Command("select 1").Rows(row => row.GetInt32(0)).SingleAsync());
    }

    [Fact]
    public async Task A_reload_of_the_server_does_not_weaken_a_session()
    {
        await using var postgres = await PrivatePostgres.StartAsync();
        var connectionString = await postgres.CreateDatabaseAsync();
        await using var database = new Database(connectionString);
        await using var session = await database.Connections.OpenConnectionAsync();

        await Sql.RunAsync(connectionString, "alter system set synchronous_commit = off");
        await Sql.RunAsync(connectionString, "alter system set lock_timeout = '77s'");
        await Sql.RunAsync(connectionString, "select pg_reload_conf()");

        await Eventually.TrueAsync(async () => await ShowAsync("lock_timeout") == "77s");
        Assert.Equal("on", await ShowAsync("synchronous_commit"));

        ValueTask<string> ShowAsync(string setting) =>
            new NpgsqlCommand($"show {setting}", session).Rows(row => row.GetString(0)).SingleAsync();
    }

    [Theory]
    [InlineData("off", "on")]
    [InlineData("local", "on")]
    [InlineData("remote_apply", "remote_apply")]
    public async Task Commits_are_durable_whatever_the_default(string byDefault, string used)
    {
        var connectionString = await Shared.DatabaseAsync();
        var name = new NpgsqlConnectionStringBuilder(connectionString).Database;
        await Sql.RunAsync(connectionString, $"alter database {name} set synchronous_commit = {byDefault}");
        await using var database = new Database(connectionString + ";No Reset On Close=false");

        foreach (var pool in new[] { database.Connections, database.Connections, database.Membership })
        {
            Assert.Equal(used, await pool.CreateCommand("show synchronous_commit").Rows(row => row.GetString(0)).SingleAsync());
        }
    }
}
