using Npgsql;

namespace Sequential.Platform.Tests;

/// <summary>Holds locks in an open transaction, which stops a server at an exact point.</summary>
internal static class DatabaseLock
{
    public static async Task<NpgsqlConnection> TakeAsync(string database, string statement)
    {
        var connection = new NpgsqlConnection($"{database};Pooling=false");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand($"begin; {statement}", connection);
        await command.ExecuteNonQueryAsync();
        return connection;
    }

    /// <summary>Lets every read through, and no commit of events or of parked messages.</summary>
    public static Task<NpgsqlConnection> StopCommitsAsync(string database) =>
        TakeAsync(database, "lock table sequential.studies, sequential.parked_messages in exclusive mode");

    /// <summary>Until a session waits for a lock: any, or one with this application name.</summary>
    public static Task SomeoneWaitsAsync(string database, string application = "%") => Eventually.GetAsync(
        () => Sql.RunAsync(database, $"""
            select count(*) from pg_stat_activity
            where datname = current_database() and wait_event_type = 'Lock' and application_name like '{application}'
            """),
        waiting => waiting != "0");
}
