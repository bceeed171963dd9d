using System.Text.Json;
using System.Text.Json.Serialization;
using Sequential.Contracts;

namespace Sequential.Cli;

/// <summary>The API's JSON, from generated code, which starts sooner than reflection.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(PowerResult))]
[JsonSerializable(typeof(SampleSizeResult))]
[JsonSerializable(typeof(TableCell[]))]
[JsonSerializable(typeof(ComparedDesign[]))]
internal sealed partial class CalculatorJson : JsonSerializerContext
{
    public static void Print<T>(T result) =>
        Formats.PrintJson(result, new JsonSerializerOptions(SequentialJson.Options) { TypeInfoResolver = Default });
}
