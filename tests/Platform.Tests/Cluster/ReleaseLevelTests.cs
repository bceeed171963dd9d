using System.Collections.Immutable;
using System.Net;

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
        ClusterMember[] members = [Member(1, SiloStatus.Active, ReleaseLevel.NewSiloName()), Member(2, status, peer)];
        var snapshot = new ClusterMembershipSnapshot(members.ToImmutableDictionary(member => member.SiloAddress), new(1));
        var level = new ReleaseLevel(RetryTests.Interceptor.Of<IClusterMembershipService>((_, _) => snapshot), database);

        Assert.Equal(allowed ? null : RefusalKind.Unavailable, (await level.RequireAsync(2))?.Kind);
        Assert.Equal(allowed ? "2" : null, await Sql.RunAsync(connection, "select level from sequential.levels"));

        static ClusterMember Member(int port, SiloStatus status, string name) =>
            new(SiloAddress.New(IPAddress.Loopback, port, 1), status, name);
    }

    [Fact]
    public async Task A_node_does_not_start_on_data_that_only_a_later_release_understands()
    {
        var database = await Shared.DatabaseAsync();
        await Sql.RunAsync(database, $"insert into sequential.levels (level) values ({ReleaseLevel.Current + 1})");

        Assert.Contains(
            "later release", (await Assert.ThrowsAsync<StartupException>(() => LocalNode.StartAsync(database))).Message);
    }
}
