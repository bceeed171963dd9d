using JasperFx;
using Npgsql;

namespace Sequential.Storage;

/// <summary>
/// Brings the schema up to date. Each script in Schema/ runs once, in name order; a released one never changes.
/// </summary>
public static class Migrations
{
    /// <summary>Marten's own tables. Give this step a new name when a Marten upgrade changes them.</summary>
    private const string MartenStep = "marten-9";

    private const long Lock = 0x5345_5155_454E_01;

    private static IEnumerable<string> Steps =>
        typeof(Migrations).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal).Prepend(MartenStep);

    /// <summary>Needs no DDL rights when nothing is pending. Nodes that start together take turns.</summary>
    /// <returns>The steps that this call applied.</returns>
    public static async Task<IReadOnlyList<string>> ApplyAsync(Database database, CancellationToken cancellation)
    {
        if ((await PendingAsync(database, cancellation)).Count == 0)
        {
            return [];
        }

        await using var locked = await database.Connections.OpenConnectionAsync(cancellation);
        await using var turn = await TakeTurnAsync(locked, cancellation);
        var pending = await PendingAsync(database, cancellation);
        foreach (var step in pending)
        {
            await ApplyAsync(database, step, cancellation);
        }

        return pending;
    }

    /// <summary>A transaction holds the lock, so that it goes with the transaction whatever happens to this process.</summary>
    public static async Task<NpgsqlTransaction> TakeTurnAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        var turn = await connection.BeginTransactionAsync(cancellation);
        await using var wait = new NpgsqlCommand($"select pg_advisory_xact_lock({Lock})", connection) { CommandTimeout = 600 };
        await wait.ExecuteNonQueryAsync(cancellation);
        return turn;
    }

    /// <summary>Gives an empty database the steps that another has had.</summary>
    internal static async Task ApplyAsFarAsAsync(Database model, Database empty, CancellationToken cancellation)
    {
        foreach (var step in Steps.Except(await PendingAsync(model, cancellation)))
        {
            await ApplyAsync(empty, step, cancellation);
        }
    }

    internal static async Task<IReadOnlyList<string>> PendingAsync(Database database, CancellationToken cancellation)
    {
        var started = await database
            .Command("select exists (select from pg_tables where schemaname = 'sequential' and tablename = 'migrations')")
            .Rows(row => row.GetBoolean(0), cancellation).SingleAsync(cancellation);
        var applied = started
            ? await database.Command("select name from sequential.migrations")
                .Rows(row => row.GetString(0), cancellation).ToListAsync(cancellation)
            : [];
        return [.. Steps.Except(applied)];
    }

    private static async Task ApplyAsync(Database database, string step, CancellationToken cancellation)
    {
        var script = """
            create table if not exists sequential.migrations (
                name text primary key, applied_at timestamptz not null default now())
            """;
        if (step == MartenStep)
        {
            await database.Store.Storage.ApplyAllConfiguredChangesToDatabaseAsync(AutoCreate.CreateOrUpdate);
        }
        else
        {
            using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(step)!);
            script = await reader.ReadToEndAsync(cancellation);
        }

        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        await using var change = new NpgsqlCommand(script, connection) { CommandTimeout = 600 };
        await change.ExecuteNonQueryAsync(cancellation);
        await using var record = new NpgsqlCommand("insert into sequential.migrations (name) values ($1)", connection);
        record.Parameters.AddWithValue(step);
        await record.ExecuteNonQueryAsync(cancellation);
        await transaction.CommitAsync(cancellation);
    }
}
