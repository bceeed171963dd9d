using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>The fault run's upgrade does the same beside real nodes of the first release.</summary>
public sealed class ReleaseLevelTests
{
    [Theory]
    [InlineData("Silo_1a2b3", SiloStatus.Active, false)]
    [InlineData("Silo_1a2b3", SiloStatus.Joining, false)]
    [InlineData("Silo_1a2b3", SiloStatus.Dead, true)]
    [InlineData("level2-1a2b3", SiloStatus.Active, true)]
    [InlineData("level10-1a2b3", SiloStatus.Active, true)]
    public async Task A_feature_waits_until_no_living_node_is_too_old_for_it(string peer, SiloStatus status, bool allowed)
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        await JoinAsync(connection, 1, ReleaseLevel.NewSiloName(), SiloStatus.Active);
        await JoinAsync(connection, 2, peer, status);

        Assert.Equal(
            allowed ? null : RefusalKind.Unavailable,
            (await new ReleaseLevel(database, TimeProvider.System).RequireAsync(2))?.Kind);
        Assert.Equal(allowed ? "2" : null, await Sql.RunAsync(connection, "select level from sequential.levels"));
    }

    [Fact]
    public async Task A_feature_waits_only_for_its_own_level()
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        await JoinAsync(connection, 1, ReleaseLevel.NewSiloName(), SiloStatus.Active);
        await JoinAsync(connection, 2, "level2-1a2b3", SiloStatus.Active);
        var level = new ReleaseLevel(database, TimeProvider.System);

        Assert.Null(await level.AwaitsUpgradeAsync(Release.Second));
        Assert.Equal(RefusalKind.Unavailable, (await level.AwaitsUpgradeAsync(Release.Third))?.Kind);
        Assert.Null(await level.RequireAsync(Release.Second));
        Assert.Equal(RefusalKind.Unavailable, (await level.RequireAsync(Release.Third))?.Kind);
    }

    [Fact]
    public async Task Once_a_feature_has_been_used_the_database_lets_no_older_node_join()
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        Assert.Null(await new ReleaseLevel(database, TimeProvider.System).RequireAsync(2));

        await JoinAsync(connection, 1, ReleaseLevel.NewSiloName(), SiloStatus.Joining);
        var refused =
            await Assert.ThrowsAsync<PostgresException>(() => JoinAsync(connection, 2, "Silo_1a2b3", SiloStatus.Joining));

        Assert.Contains("later release", refused.MessageText);
    }

    [Fact]
    public async Task A_node_does_not_start_on_data_that_only_a_later_release_understands()
    {
        var database = await Shared.DatabaseAsync();
        await Sql.RunAsync(database, $"insert into sequential.levels (level) values ({ReleaseLevel.Current + 1})");

        Assert.Contains(
            "later release", (await Assert.ThrowsAsync<StartupException>(() => LocalNode.StartAsync(database))).Message);
    }

    private static async Task JoinAsync(string connection, int port, string name, SiloStatus status) => await Sql.RunAsync(
        connection,
        $"""
        insert into sequential.orleans_clusters values ('c') on conflict do nothing;
        insert into sequential.orleans_silos values ('c', '', {port}, 1, '{name}', '', {(int)status}, 0, null, now(), now())
        """);
}
