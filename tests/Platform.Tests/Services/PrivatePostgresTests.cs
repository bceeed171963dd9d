using Npgsql;

namespace Sequential.Platform.Tests.Services;

[Trait("Pace", "Slow")]
public sealed class PrivatePostgresTests
{
    [Fact]
    public async Task Data_and_address_outlive_a_crash_and_databases_are_separate()
    {
        await using var postgres = await PrivatePostgres.StartAsync();
        var database = await postgres.CreateDatabaseAsync();
        await Sql.RunAsync(database, "CREATE TABLE logged AS SELECT 1; CREATE UNLOGGED TABLE unlogged AS SELECT 1");

        await postgres.CrashAsync();
        await Assert.ThrowsAsync<NpgsqlException>(() => Sql.RunAsync(database, "SELECT 1"));
        await postgres.RestartAsync();

        // Only recovery from a crash empties an unlogged table.
        Assert.Equal(("1", null), (await Sql.RunAsync(database, "TABLE logged"), await Sql.RunAsync(database, "TABLE unlogged")));
        Assert.Equal("True", await Sql.RunAsync(await postgres.CreateDatabaseAsync(), "SELECT to_regclass('logged') IS NULL"));
    }
}
