using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>That a node serves with these rights is shown by the run of the manifests.</summary>
[Trait("Pace", "Slow")]
public sealed class MigrateTests
{
    [Fact]
    public async Task A_restricted_role_is_told_to_migrate_and_then_gets_only_the_rights_of_a_node()
    {
        const string Role = "Node \"one\"; --";
        var owner = await Shared.EmptyDatabaseAsync();
        var node = await CreateRoleAsync(owner, Role);

        var early = await ToolProcess.RunAsync("serve", "--postgres", node);
        Assert.Equal(2, early.ExitCode);
        Assert.Contains("sequential migrate", early.Error);

        var unknown = await ToolProcess.RunAsync("migrate", "--postgres", owner, "--grant", "nobody");
        Assert.Equal(2, unknown.ExitCode);
        Assert.Contains("no such role", unknown.Error);

        await Sql.RunAsync(
            owner, "create table sequential.later (id serial); grant all on sequential.mt_events to \"Node \"\"one\"\"; --\"");
        Assert.Contains("up to date", (await ToolProcess.RunAsync("migrate", "--postgres", owner, "--grant", Role)).Succeeded());

        await Sql.RunAsync(node, "insert into sequential.later default values; delete from sequential.later");
        await Sql.RunAsync(node, "update sequential.api_keys set revoked_at = now()");
        string[] forbidden =
        [
            "update sequential.mt_events set type = ''", "delete from sequential.mt_events", "truncate sequential.mt_events",
            "delete from sequential.mt_streams", "delete from sequential.migrations", "update OrleansQuery set QueryText = ''",
            "delete from sequential.api_keys", "create table sequential.mine ()",
            "alter table sequential.mt_events disable trigger all",
        ];
        foreach (var statement in forbidden)
        {
            var refusal = await Assert.ThrowsAsync<PostgresException>(() => Sql.RunAsync(node, statement));
            Assert.Matches("permission denied|must be owner", refusal.Message);
        }

        var superuser = await ToolProcess.RunAsync(
            "migrate", "--postgres", owner, "--grant", new NpgsqlConnectionStringBuilder(owner).Username!);
        Assert.Contains("cannot be restricted", superuser.Error);
    }

    /// <returns>The connection string of a new role that may do nothing but log in.</returns>
    internal static async Task<string> CreateRoleAsync(string owner, string role)
    {
        var settings = new NpgsqlConnectionStringBuilder(owner) { Username = role, Password = $"{Guid.NewGuid()}" };
        await Sql.RunAsync(
            owner, $"create role {new NpgsqlCommandBuilder().QuoteIdentifier(role)} login password '{settings.Password}'");
        return settings.ConnectionString;
    }
}
