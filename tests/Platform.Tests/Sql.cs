using Npgsql;

namespace Sequential.Platform.Tests;

internal static class Sql
{
    /// <summary>Runs statements on a connection of their own, and gives the first value that they return as text.</summary>
    public static async Task<string?> RunAsync(string connectionString, string statements)
    {
        await using var source = NpgsqlDataSource.Create(connectionString);
        await using var command = source.CreateCommand(statements);
        return (await command.ExecuteScalarAsync())?.ToString();
    }
}
