using System.CommandLine;

namespace Sequential.Cli;

internal sealed class SchemaCommand() : ToolCommand(
    "schema", "Print the JSON Schema of a protocol, with which an editor completes and checks the file.", "schema")
{
    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        Console.Out.WriteAsync(ProtocolSchema.Json);
}
