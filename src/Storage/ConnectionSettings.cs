using Npgsql;

namespace Sequential.Storage;

/// <summary>Turns the operator's connection string into those of the pools.</summary>
internal static class ConnectionSettings
{
    /// <summary>Settings for each host that is listed, in the order given.</summary>
    public static IEnumerable<string> OfEachHost(string connectionString)
    {
        var hosts = new NpgsqlConnectionStringBuilder(connectionString).Host ?? "";
        return hosts.Split(',').Select(host => new NpgsqlConnectionStringBuilder(connectionString)
        {
            Host = host.Trim(),

            // Npgsql refuses any other value with one host, even one that it takes from PGTARGETSESSIONATTRS.
            TargetSessionAttributes = "any",
        }.ConnectionString);
    }

    /// <summary>Adds the settings that suit this workload, where the operator has not chosen otherwise.</summary>
    public static string WithDefaults(string connectionString, int poolSize)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "sequential",
            MaxPoolSize = poolSize,
            MaxAutoPrepare = 50,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var (key, value) in new NpgsqlConnectionStringBuilder(connectionString))
        {
            settings[key] = value;
        }

        // A reset would undo what each session is set up with.
        settings.NoResetOnClose = true;
        return settings.ConnectionString;
    }

    /// <summary>For a small pool that gives up after so many seconds, whatever the operator chose.</summary>
    /// <remarks>
    /// Without -1, a time-out is followed by a request to cancel, which waits for the same silent server. A commit must be
    /// cancelled all the same, or its session would wait for an absent standby for ever, and such sessions would fill the server.
    /// </remarks>
    public static string Impatient(string connectionString, int poolSize, int seconds, bool writes) =>
        new NpgsqlConnectionStringBuilder(WithDefaults(connectionString, poolSize))
        {
            MinPoolSize = 0,
            MaxPoolSize = poolSize,
            Timeout = seconds,
            CommandTimeout = seconds,
            CancellationTimeout = writes ? 1_000 * seconds : -1,
        }.ConnectionString;
}
