using JasperFx;
using JasperFx.Events;
using Marten;
using Marten.Services;
using Npgsql;

namespace Sequential.Storage;

/// <summary>How Marten is set up to hold the studies' logs.</summary>
internal static class EventStore
{
    public static IDocumentStore On(NpgsqlDataSource connections) => DocumentStore.For(options =>
    {
        options.Connection(connections);
        options.DatabaseSchemaName = Database.SchemaName;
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
