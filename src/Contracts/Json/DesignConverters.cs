using System.Text.Json;
using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>Reads a number or a fraction, and always writes a number.</summary>
internal sealed class RatioConverter : JsonConverter<double>
{
    public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.Number)
        {
            return reader.GetDouble();
        }

        var text = reader.TokenType == JsonTokenType.String ? reader.GetString() : null;
        var ratio = text?.Contains('/', StringComparison.Ordinal) == true ? DesignText.Ratio(text) : null;
        return ratio ?? throw new JsonValueException(DesignText.RatioFault);
    }

    public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}

/// <summary>Reads a list or its text, and always writes the list.</summary>
internal abstract class ListOrTextConverter<T>(Func<string, IReadOnlyList<T>?> parse, string fault)
    : JsonConverter<IReadOnlyList<T>>
{
    public override IReadOnlyList<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        try
        {
            return (reader.TokenType == JsonTokenType.String ? parse(reader.GetString() ?? "") : ReadList(ref reader, options))
                ?? throw new JsonException();
        }
        catch (JsonException)
        {
            throw new JsonValueException(fault);
        }
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<T> value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);

    protected abstract IReadOnlyList<T>? ReadList(ref Utf8JsonReader reader, JsonSerializerOptions options);
}

internal sealed class SpendingTableConverter() : ListOrTextConverter<SpendingPoint>(DesignText.Table, DesignText.TableFault)
{
    protected override IReadOnlyList<SpendingPoint>? ReadList(ref Utf8JsonReader reader, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<List<Point?>>(ref reader, options)
            ?.ConvertAll(point => point is null ? throw new JsonException() : new SpendingPoint(point.Size, point.Alpha));

    private sealed record Point
    {
        public required double Size { get; init; }

        public required double Alpha { get; init; }
    }
}

internal sealed class ThresholdsConverter() : ListOrTextConverter<long?>(DesignText.Thresholds, DesignText.ThresholdsFault)
{
    protected override IReadOnlyList<long?>? ReadList(ref Utf8JsonReader reader, JsonSerializerOptions options) =>
        DesignText.Thresholds(JsonElement.ParseValue(ref reader).GetRawText().Replace('\r', ' '));
}
