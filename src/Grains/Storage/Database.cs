using System.Net.Sockets;
using JasperFx;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;
using Sequential.Contracts;

namespace Sequential.Grains;

/// <summary>The one PostgreSQL database: its connections, and the Marten event store in it.</summary>
internal sealed class Database : IAsyncDisposable
{
    public const string SchemaName = "sequential";

    /// <summary>The ADO.NET provider name by which Orleans finds Npgsql.</summary>
    public const string Invariant = "Npgsql";

    public Database(string connectionString)
    {
        Connections = NpgsqlDataSource.Create(WithDefaults(connectionString, poolSize: 20));
        Store = DocumentStore.For(options =>
        {
            options.Connection(Connections);
            options.DatabaseSchemaName = SchemaName;
            options.AutoCreateSchemaObjects = AutoCreate.None;
            options.Serializer(new SystemTextJsonSerializer(SequentialJson.Stored) { Casing = Weasel.Core.Casing.CamelCase });
            options.DisableNpgsqlLogging = true;

            // Only a grain can tell whether a failed commit should be tried again.
            options.ConfigurePolly(_ => { });
            options.Events.StreamIdentity = StreamIdentity.AsString;
            options.Events.MetadataConfig.HeadersEnabled = true;
            foreach (var (name, type) in EventTypes.ByName)
            {
                options.Events.MapEventType(type, name);
            }
        });
    }

    public NpgsqlDataSource Connections { get; }

    public IDocumentStore Store { get; }

    /// <summary>Adds the settings that suit this workload, where the operator has not chosen otherwise.</summary>
    public static string WithDefaults(string connectionString, int poolSize)
    {
        var settings = new NpgsqlConnectionStringBuilder
        {
            ApplicationName = "sequential",
            MaxPoolSize = poolSize,
            MaxAutoPrepare = 50,
            NoResetOnClose = true,
            Timeout = 5,
            GssEncryptionMode = GssEncryptionMode.Disable,
        };
        foreach (var (key, value) in new NpgsqlConnectionStringBuilder(connectionString))
        {
            settings[key] = value;
        }

        return settings.ConnectionString;
    }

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

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        await Connections.DisposeAsync();
    }
}
