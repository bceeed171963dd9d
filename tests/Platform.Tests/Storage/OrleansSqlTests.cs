using System.Net;
using System.Security.Cryptography;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Orleans.Storage;

namespace Sequential.Platform.Tests.Storage;

public sealed class OrleansSqlTests(OrleansSqlFixture fixture) : IClassFixture<OrleansSqlFixture>
{
    private static readonly DateTime Noon = new(2024, 2, 29, 12, 0, 0, DateTimeKind.Utc);

    private readonly string _cluster = Guid.NewGuid().ToString();
    private readonly GrainId _grain = GrainId.Create("solver", $"Guillain-Barré's {Guid.NewGuid()}");
    private IGrainStorage _storage = fixture.Services.GetRequiredKeyedService<IGrainStorage>("clearing");

    [Fact]
    public async Task A_real_silo_joins_its_cluster()
    {
        var members = await fixture.Services.GetRequiredService<IMembershipTable>().ReadAllAsync();

        Assert.Equal(SiloStatus.Active, Assert.Single(members.Members).Item1.Status);
    }

    [Fact]
    public async Task Running_the_script_again_keeps_the_data_and_restores_the_queries()
    {
        await WriteAsync("kept", etag: null);
        const string Queries = "SELECT string_agg(QueryText, '' ORDER BY QueryKey) FROM OrleansQuery";
        var before = await Sql.RunAsync(fixture.Database, Queries);
        await Sql.RunAsync(fixture.Database, "UPDATE OrleansQuery SET QueryText = 'TABLE sequential.orleans_silos'");

        await Sql.RunAsync(fixture.Database, OrleansSqlFixture.Script);

        Assert.Equal(before, await Sql.RunAsync(fixture.Database, Queries));
        Assert.Equal("kept", (await ReadAsync()).State?.Text);
    }

    [Fact]
    public async Task Only_the_query_table_is_public_even_for_a_role_named_like_the_schema()
    {
        var database = await fixture.Postgres.CreateDatabaseAsync();

        await Sql.RunAsync(database, $"CREATE ROLE sequential SUPERUSER; SET ROLE sequential; {OrleansSqlFixture.Script}");

        var tables = await Sql.RunAsync(database, "SELECT string_agg(tablename, ',') FROM pg_tables WHERE schemaname = 'public'");
        Assert.Equal("orleansquery", tables);
    }

    [Fact]
    public async Task Another_applications_queries_are_not_overwritten()
    {
        var database = await fixture.Postgres.CreateDatabaseAsync();
        await Sql.RunAsync(database, "CREATE TABLE OrleansQuery AS SELECT 'ReadFromStorageKey' QueryKey, 'theirs' QueryText");

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Sql.RunAsync(database, OrleansSqlFixture.Script));

        Assert.Contains("another Orleans application", refusal.Message);
        Assert.Equal("theirs", await Sql.RunAsync(database, "SELECT QueryText FROM OrleansQuery"));
    }

    [Fact]
    public async Task State_is_read_as_it_was_last_written()
    {
        Assert.False((await ReadAsync()).RecordExists);

        var etag = await WriteAsync("second", await WriteAsync("first", etag: null));

        var read = await ReadAsync();
        Assert.Equal((true, "second", etag), (read.RecordExists, read.State?.Text, read.ETag));
    }

    [Fact]
    public async Task Keys_of_every_kind_and_length_keep_their_own_state()
    {
        var longKey = RandomNumberGenerator.GetHexString(20_000);
        var type = GrainType.Create(_cluster);
        GrainId[] grains =
        [
            GrainId.Create(_cluster, longKey + "x"), GrainId.Create(_cluster, longKey + "y"),
            GrainId.Create(type, GrainIdKeyExtensions.CreateIntegerKey(1)),
            GrainId.Create(type, GrainIdKeyExtensions.CreateIntegerKey(2)),
            GrainId.Create(type, GrainIdKeyExtensions.CreateIntegerKey(2, "suffix")),
            GrainId.Create(type, GrainIdKeyExtensions.CreateGuidKey(Guid.NewGuid())),
        ];

        await Task.WhenAll(grains.Select(id => WriteAsync(id.ToString(), etag: null, id)));

        var read = await Task.WhenAll(grains.Select(id => ReadAsync(id)));
        Assert.Equal(grains.Select(id => id.ToString()), read.Select(state => state.State?.Text));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Of_writers_that_saw_the_same_version_exactly_one_wins(bool writtenBefore)
    {
        var etag = writtenBefore ? await WriteAsync("before", etag: null) : null;

        var failures = await Task.WhenAll(
            Enumerable.Range(0, 8).Select(n => Record.ExceptionAsync(() => WriteAsync($"{n}", etag))));

        Assert.Equal(7, failures.Count(failure => failure is InconsistentStateException));
        Assert.Equal($"{Array.IndexOf(failures, null)}", (await ReadAsync()).State?.Text);
    }

    [Theory]
    [InlineData("clearing", "1")]
    [InlineData("deleting", "0")]
    public async Task Clearing_needs_the_current_version_and_allows_a_new_write(string provider, string rowsLeft)
    {
        _storage = fixture.Services.GetRequiredKeyedService<IGrainStorage>(provider);
        var stale = await WriteAsync("first", etag: null);
        var state = new GrainState<Note>(new Note(), await WriteAsync("second", stale));

        await Assert.ThrowsAsync<InconsistentStateException>(
            () => _storage.ClearStateAsync("note", _grain, new GrainState<Note>(new(), stale)));
        Assert.Equal("second", (await ReadAsync()).State?.Text);

        await _storage.ClearStateAsync("note", _grain, state);
        Assert.Null((await ReadAsync()).State?.Text);
        var rows = $"SELECT count(*) FROM sequential.orleans_grain_states WHERE key_text = $${_grain.Key}$$";
        Assert.Equal(rowsLeft, await Sql.RunAsync(fixture.Database, rows));

        await WriteAsync("third", state.ETag);
        Assert.Equal("third", (await ReadAsync()).State?.Text);
    }

    [Fact]
    public async Task A_member_is_read_as_it_was_inserted_and_updated()
    {
        var table = await fixture.OpenClusterAsync(_cluster);
        var member = Member(1, SiloStatus.Joining);
        await JoinAsync(table, member, Member(2));
        member.Status = SiloStatus.Active;
        member.AddSuspector(Member(2).SiloAddress, Noon.AddMinutes(2));

        Assert.True(await UpdateAsync(table, member, await NextVersionAsync(table)));

        var read = await table.ReadRowAsync(member.SiloAddress);
        Assert.Equal(member.ToFullString(), Assert.Single(read.Members).Item1.ToFullString());
        Assert.Equal(3, read.Version.Version);
    }

    [Fact]
    public async Task The_version_is_read_when_no_member_matches_and_survives_a_second_initialization()
    {
        var table = await fixture.OpenClusterAsync(_cluster);
        Assert.Empty((await table.ReadAllAsync()).Members);
        await JoinAsync(table, Member(1));

        var read = await (await fixture.OpenClusterAsync(_cluster)).ReadRowAsync(Member(2).SiloAddress);

        Assert.Equal((0, 1), (read.Members.Count, read.Version.Version));
    }

    [Fact]
    public async Task A_refused_change_of_membership_changes_nothing()
    {
        var table = await fixture.OpenClusterAsync(_cluster);
        var stale = await NextVersionAsync(table);
        await JoinAsync(table, Member(1));
        var current = await NextVersionAsync(table);

        Assert.False(await table.InsertRowAsync(Member(2), stale));
        Assert.False(await table.InsertRowAsync(Member(1, SiloStatus.Dead), current));
        Assert.False(await UpdateAsync(table, Member(1, SiloStatus.Dead), stale));
        Assert.False(await UpdateAsync(table, Member(2), current));

        var read = await table.ReadAllAsync();
        Assert.Equal((SiloStatus.Active, 1), (Assert.Single(read.Members).Item1.Status, read.Version.Version));
    }

    [Fact]
    public async Task Of_changes_that_saw_the_same_membership_exactly_one_wins()
    {
        var table = await fixture.OpenClusterAsync(_cluster);
        await JoinAsync(table, Member(0), Member(1));
        for (var round = 1; round <= 20; round++)
        {
            var version = await NextVersionAsync(table);
            var updates = round % 3 * 4;

            var won = await Task.WhenAll(Enumerable.Range(0, 8).Select(n => Task.Run(() => n < updates
                ? UpdateAsync(table, Member(n % 2), version)
                : table.InsertRowAsync(Member((round * 2) + (n % 2)), version))));

            Assert.Single(won, true);
            Assert.Equal(version.Version, (await table.ReadAllAsync()).Version.Version);
        }
    }

    [Fact]
    public async Task A_heartbeat_keeps_the_version_and_is_not_undone_by_an_older_update()
    {
        var table = await fixture.OpenClusterAsync(_cluster);
        await JoinAsync(table, Member(1));
        var version = await NextVersionAsync(table);

        await table.UpdateIAmAliveAsync(Member(1, aliveAt: Noon.AddHours(1)));

        Assert.True(await UpdateAsync(table, Member(1), version));
        Assert.Equal(Noon.AddHours(1), Assert.Single((await table.ReadAllAsync()).Members).Item1.IAmAliveTime);
    }

    [Fact]
    public async Task Gateways_are_the_active_members_with_a_gateway_port()
    {
        var closed = Member(3);
        closed.ProxyPort = 0;
        await JoinAsync(await fixture.OpenClusterAsync(_cluster), Member(1), Member(2, SiloStatus.Dead), closed);

        Assert.Equal(Member(1).ProxyPort, Assert.Single(await fixture.ReadGatewaysAsync(_cluster)).Port);
    }

    [Fact]
    public async Task Cleaning_removes_only_the_long_dead_and_deleting_only_its_own_cluster()
    {
        var (table, other) = (await fixture.OpenClusterAsync(_cluster), await fixture.OpenClusterAsync(_cluster + "-other"));
        await JoinAsync(table, Member(1), Member(2, SiloStatus.Dead), Member(3, SiloStatus.Dead, Noon.AddDays(2)));
        await JoinAsync(other, Member(2, SiloStatus.Dead));

        await table.CleanupDefunctSiloEntriesAsync(Noon.AddDays(1));
        Assert.Equal(["silo 1", "silo 3"], (await table.ReadAllAsync()).Members.Select(member => member.Item1.SiloName).Order());

        await table.DeleteMembershipTableEntriesAsync(_cluster);
        Assert.Empty((await (await fixture.OpenClusterAsync(_cluster)).ReadAllAsync()).Members);
        Assert.Single((await other.ReadAllAsync()).Members);
    }

    private static MembershipEntry Member(int number, SiloStatus status = SiloStatus.Active, DateTime? aliveAt = null) => new()
    {
        SiloAddress = SiloAddress.New(IPAddress.Loopback, 1000 + number, generation: 7),
        SiloName = $"silo {number}",
        HostName = "host",
        Status = status,
        ProxyPort = 2000 + number,
        StartTime = Noon,
        IAmAliveTime = aliveAt ?? Noon.AddMinutes(1),
    };

    private static async Task<TableVersion> NextVersionAsync(IMembershipTable table) =>
        (await table.ReadAllAsync()).Version.Next();

    private static Task<bool> UpdateAsync(IMembershipTable table, MembershipEntry member, TableVersion version) =>
        table.UpdateRowAsync(member, version.VersionEtag, version);

    private static async Task JoinAsync(IMembershipTable table, params MembershipEntry[] members)
    {
        foreach (var member in members)
        {
            Assert.True(await table.InsertRowAsync(member, await NextVersionAsync(table)));
        }
    }

    private async Task<GrainState<Note>> ReadAsync(GrainId? id = null)
    {
        var state = new GrainState<Note>(new Note());
        await _storage.ReadStateAsync("note", id ?? _grain, state);
        return state;
    }

    private async Task<string?> WriteAsync(string text, string? etag, GrainId? id = null)
    {
        var state = new GrainState<Note>(new Note { Text = text }, etag);
        await _storage.WriteStateAsync("note", id ?? _grain, state);
        return state.ETag;
    }

    [GenerateSerializer]
    internal sealed class Note
    {
        [Id(0)]
        public string? Text { get; set; }
    }
}
