using System.CommandLine;
using System.Text.Json;

namespace Sequential.Cli;

internal enum Format
{
    Text,
    Json,
    Csv,
}

internal static class Formats
{
    private static readonly Option<bool> Json = Flags.Switch("--json", "Print JSON, at full precision.");
    private static readonly Option<bool> Csv = Flags.Switch("--csv", "Print CSV, at full precision.");

    public static Option[] All => [Json, Csv];

    public static void AddFormats(this Command command, bool csv = true)
    {
        command.Add(Json);
        if (csv)
        {
            command.Add(Csv);
        }
    }

    /// <summary>Call it before doing anything, since it may refuse.</summary>
    public static Format Format(this ParseResult arguments) => (arguments.GetValue(Json), arguments.GetValue(Csv)) switch
    {
        (true, true) => throw Failure.Refused("Choose one of --json and --csv."),
        (true, _) => Cli.Format.Json,
        (_, true) => Cli.Format.Csv,
        _ => Cli.Format.Text,
    };

    public static void PrintJson<T>(T value)
    {
        using var output = Console.OpenStandardOutput();
        using (var writer = new Utf8JsonWriter(output, new() { Indented = true, Encoder = SequentialJson.Options.Encoder }))
        {
            JsonSerializer.Serialize(writer, value, SequentialJson.Options);
        }

        output.WriteByte((byte)'\n');
    }
}
