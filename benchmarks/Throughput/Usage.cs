using System.Diagnostics;
using Npgsql;

namespace Sequential.Benchmarks.Throughput;

/// <summary>What a piece of work took: time, the CPU of the server and of PostgreSQL, and room in the database.</summary>
internal sealed record Usage(double Seconds, double ServerSeconds, double PostgresSeconds, long StoredBytes)
{
    /// <param name="network">Whose server and database to watch.</param>
    /// <param name="work">Gives its own duration, in seconds.</param>
    public static async Task<Usage> OfAsync(Network network, Func<Task<double>> work)
    {
        await using var database = NpgsqlDataSource.Create(network.Database);
        var before = await SampleAsync();
        var seconds = await work();
        var after = await SampleAsync();
        return new(
            seconds,
            after.Server - before.Server,
            after.Postgres.Sum(process => Math.Max(0, process.Value - before.Postgres.GetValueOrDefault(process.Key))),
            after.Bytes - before.Bytes);

        async Task<(double Server, Dictionary<int, double> Postgres, long Bytes)> SampleAsync()
        {
            await using var query =
                database.CreateCommand("select array_agg(pid), pg_database_size(current_database()) from pg_stat_activity");
            await using var row = await query.ExecuteReaderAsync();
            await row.ReadAsync();
            return (CpuOf(network.Server.Id), row.GetFieldValue<int[]>(0).ToDictionary(id => id, CpuOf), row.GetInt64(1));
        }
    }

    /// <summary>Three cells of a table.</summary>
    public override string ToString() => $"{Seconds:F1} | {ServerSeconds:F1} s | {PostgresSeconds:F1} s";

    private static double CpuOf(int id)
    {
        try
        {
            using var process = Process.GetProcessById(id);
            return process.TotalProcessorTime.TotalSeconds;
        }
        catch (Exception fault) when (fault is ArgumentException or InvalidOperationException)
        {
            // A vacuum worker can end between being listed and being asked.
            return 0;
        }
    }
}
