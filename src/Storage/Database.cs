using System.Net.Sockets;
using JasperFx;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;

namespace Sequential.Storage;

/// <summary>The one PostgreSQL database: its connections, and the Marten event store in it.</summary>
public sealed class Database : IAsyncDisposable
{
    internal const string SchemaName = "sequential";

    /// <summary>
    /// A commit must be on disk before it is acknowledged, whatever the database's default. A stricter default stays.
    /// </summary>
    private const string CommitDurably =
        "select set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false)";

    private readonly NpgsqlDataSource _pings;

    /// <param name="connectionString">Npgsql's settings.</param>
    /// <param name="mark">A statement by which each session that can hold locks says whose it is.</param>
    public Database(string connectionString, string? mark = null)
    {
        Connections = Pool("studies", WithDefaults(connectionString, poolSize: 20), $"{CommitDurably}; {mark}");
        Membership = Pool("membership", Impatient(connectionString, poolSize: 3, seconds: 10));
        _pings = Pool("ping", Impatient(connectionString, poolSize: 1, seconds: 3));
        Store = DocumentStore.For(options =>
        {
            options.Connection(Connections);
            options.DatabaseSchemaName = SchemaName;
            options.AutoCreateSchemaObjects = AutoCreate.None;
            options.Serializer(new SystemTextJsonSerializer(StrictJson.Stored) { Casing = Weasel.Core.Casing.CamelCase });
            options.DisableNpgsqlLogging = true;

            // Only a grain can tell whether a failed commit should be tried again.
            options.ConfigureWritePolly(_ => { });
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.MetadataConfig.HeadersEnabled = true;

            // This mode checks each stream's version in the database. Rich checks only the first of a transaction.
            options.Events.AppendMode = EventAppendMode.Quick;
            foreach (var (name, type) in EventTypes.ByName)
            {
                options.Events.MapEventType(type, name);

                // Marten stores this beside each event, so it stays what it was when the types lived there.
                ((IEventRegistry)options.Events).EventMappingFor(type).DotNetTypeName =
                    $"Sequential.Contracts.{type.Name}, Sequential.Contracts";
            }
        });
    }

    public static Refusal Unreachable { get; } = Refusal.InDoubt("The database cannot be reached.");

    public NpgsqlDataSource Connections { get; }

    /// <summary>A pool apart, so that a busy node's heartbeats and votes never wait behind its queries.</summary>
    public NpgsqlDataSource Membership { get; }

    public IDocumentStore Store { get; }

    /// <summary>Whether the database is down, unreachable or overloaded, as opposed to refusing one statement.</summary>
    public static bool IsUnavailable(Exception? fault) => fault switch
    {
        null => false,
        PostgresException { SqlState: var state } => state[..2] is "08" or "53" or "57" or "58" || state == "25006",
        NpgsqlException or SocketException or TimeoutException => true,
        _ => IsUnavailable(fault.InnerException),
    };

    public NpgsqlCommand Command(string sql, params ReadOnlySpan<object?> parameters)
    {
        var command = Connections.CreateCommand(sql);
        foreach (var parameter in parameters)
        {
            command.Parameters.Add(new() { Value = parameter ?? DBNull.Value });
        }

        return command;
    }

    /// <summary>It blocks, so that its time-out is the socket's: a busy thread pool cannot make an answer look late.</summary>
    /// <returns>Why the database did not answer within a few seconds, or null if it did.</returns>
    internal string? Ping()
    {
        try
        {
            using var ping = _pings.CreateCommand("select 1");
            ping.ExecuteNonQuery();
            return null;
        }
        catch (Exception fault)
        {
            return fault.GetBaseException().Message;
        }
    }

    /// <summary>Closes the idle connections now, and the busy ones when they are returned.</summary>
    internal void DropConnections()
    {
        Connections.Clear();
        Membership.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        await Connections.DisposeAsync();
        await Membership.DisposeAsync();
        await _pings.DisposeAsync();
    }

    /// <summary>Adds the settings that suit this workload, where the operator has not chosen otherwise.</summary>
    private static string WithDefaults(string connectionString, int poolSize)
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

        // A reset would undo CommitDurably.
        settings.NoResetOnClose = true;
        return settings.ConnectionString;
    }

    // Without -1, a time-out is followed by a request to cancel, which waits for the same silent server.
    private static string Impatient(string connectionString, int poolSize, int seconds) =>
        new NpgsqlConnectionStringBuilder(WithDefaults(connectionString, poolSize))
        {
            MinPoolSize = 0,
            MaxPoolSize = poolSize,
            Timeout = seconds,
            CommandTimeout = seconds,
            CancellationTimeout = -1,
        }.ConnectionString;

    // The name is the pool's label in metrics, which would otherwise be its connection string.
    private static NpgsqlDataSource Pool(string name, string settings, string setUp = CommitDurably) =>
        new NpgsqlDataSourceBuilder(settings) { Name = name }
            .UsePhysicalConnectionInitializer(
                connection =>
                {
                    using var command = new NpgsqlCommand(setUp, connection);
                    command.ExecuteNonQuery();
                },
                async connection =>
                {
                    await using var command = new NpgsqlCommand(setUp, connection);
                    await command.ExecuteNonQueryAsync();
                })
            .Build();
}
