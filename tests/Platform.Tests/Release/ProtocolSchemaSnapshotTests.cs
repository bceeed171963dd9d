namespace Sequential.Platform.Tests;

public sealed class ProtocolSchemaSnapshotTests
{
    [Fact]
    public void The_published_schema_is_the_one_that_the_keys_give() =>
        Snapshot.Match("../../docs/protocol.schema.json", ProtocolSchema.Json);
}
