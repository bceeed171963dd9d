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
    /// A commit must be on disk before it is acknowledged, whatever the database's default, and <see cref="Durability"/> must
    /// hear the warning when it is not. A stricter default stays.
    /// </summary>
    private const string CommitDurably = """
        set client_min_messages = warning;
        select set_config(name, 'on', false) from pg_settings where name = 'synchronous_commit' and setting in ('off', 'local')
        """;

    /// <summary>
    /// In a failover the address may lead to a standby for a while. A pool would keep such a connection for minutes.
    /// </summary>
    private const string RefuseReadOnly = """
        do 'begin if current_setting(''transaction_read_only'')::boolean then
            raise read_only_sql_transaction using message = ''The server is read-only.'';
        end if; end'
        """;

    private readonly NpgsqlDataSource _pings;
    private readonly NpgsqlDataSource _trials;

    /// <param name="connectionString">Npgsql's settings.</param>
    /// <param name="mark">For a node: a statement by which each session that can hold locks says whose it is.</param>
    public Database(string connectionString, string? mark = null)
    {
        var setUp = mark is null ? CommitDurably : $"{CommitDurably}; {RefuseReadOnly}";
        Connections = Pool("studies", WithDefaults(connectionString, poolSize: 20), $"{setUp}; {mark}");
        Membership = Pool("membership", Impatient(connectionString, poolSize: 3, seconds: 10, writes: true), setUp);
        _pings = Pool("ping", Impatient(connectionString, poolSize: 1, seconds: 3, writes: false), setUp);
        _trials = Pool("trial", Impatient(connectionString, poolSize: 1, seconds: 3, writes: true), setUp);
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

    internal static Refusal CannotCommit { get; } = Refusal.InDoubt("The database cannot make a commit durable just now.");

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

    public NpgsqlCommand Command(string sql, params ReadOnlySpan<object?> parameters) =>
        Connections.CreateCommand(sql).With(parameters);

    /// <summary>Whether a statement gave up waiting for another session's lock.</summary>
    internal static bool IsLockedOut(Exception? fault) =>
        fault is PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable }
        || (fault is not null && IsLockedOut(fault.InnerException));

    /// <returns>Why the database did not answer within a few seconds, or null if it did.</returns>
    internal string? Ping() => FaultOf(_pings, "select 1");

    /// <returns>Why a commit did not become durable within a few seconds, or null if it did.</returns>
    internal string? TryCommit() => FaultOf(_trials, $"{RefuseReadOnly}; select {Durability.Barrier}");

    /// <summary>Closes the idle connections now, and the busy ones when they are returned.</summary>
    internal void DropConnections()
    {
        Connections.Clear();
        Membership.Clear();
        _pings.Clear();
        _trials.Clear();
    }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        await Connections.DisposeAsync();
        await Membership.DisposeAsync();
        await _pings.DisposeAsync();
        await _trials.DisposeAsync();
    }

    // It blocks, so that its time-out is the socket's: a busy thread pool cannot make an answer look late.
    private static string? FaultOf(NpgsqlDataSource pool, string sql)
    {
        try
        {
            using var connection = pool.OpenConnection();
            using var command = new NpgsqlCommand(sql, connection);
            var check = Durability.Watch(connection);
            command.ExecuteNonQuery();
            check();
            return null;
        }
        catch (Exception fault)
        {
            return fault.GetBaseException().Message;
        }
    }

    /// <summary>Adds the settings that suit this workload, where the operator has not chosen otherwise.</summary>
    private static string WithDefaults(string connectionString, int poolSize)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "sequential",
            MaxPoolSize = poolSize,
            MaxAutoPrepare = 50,
            HostRecheckSeconds = 2,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var (key, value) in new NpgsqlConnectionStringBuilder(connectionString))
        {
            settings[key] = value;
        }

        // Of several hosts, Npgsql would otherwise take the first that answers, even a standby.
        settings.TargetSessionAttributes ??= settings.Host?.Contains(',', StringComparison.Ordinal) == true ? "primary" : null;

        // A reset would undo CommitDurably.
        settings.NoResetOnClose = true;
        return settings.ConnectionString;
    }

    // Without -1, a time-out is followed by a request to cancel, which waits for the same silent server. A commit must be
    // cancelled all the same, or its session would wait for an absent standby for ever, and such sessions would fill the server.
    private static string Impatient(string connectionString, int poolSize, int seconds, bool writes) =>
        new NpgsqlConnectionStringBuilder(WithDefaults(connectionString, poolSize))
        {
            MinPoolSize = 0,
            MaxPoolSize = poolSize,
            Timeout = seconds,
            CommandTimeout = seconds,
            CancellationTimeout = writes ? 1_000 * seconds : -1,
        }.ConnectionString;

    // The name is the pool's label in metrics, which would otherwise be its connection string.
    private static NpgsqlDataSource Pool(string name, string settings, string setUp) =>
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
