using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sequential.Contracts;

/// <summary>A value of the wrong form, with a message written for the sender.</summary>
internal sealed class JsonValueException(string message) : JsonException(message);

/// <summary>Reads <c>13</c> as <c>"13"</c>: periods, sites and ids are often numbers at their source.</summary>
public sealed class TextOrNumberConverter : JsonConverter<string>
{
    /// <inheritdoc/>
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType == JsonTokenType.String)
        {
            return reader.GetString();
        }

        return CountConverter.TryRead(ref reader, out var number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : throw new JsonValueException("Must be text or a whole number.");
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}

/// <summary>Reads <c>12.0</c> and <c>1e3</c> as counts, because R and Python write them so.</summary>
internal sealed class CountConverter : JsonConverter<long>
{
    public static bool TryRead(ref Utf8JsonReader reader, out long count)
    {
        count = 0;

        // A decimal rounds 1e-40 to 0; the double tells that from a true 0.
        if (reader.TokenType != JsonTokenType.Number || !reader.TryGetDecimal(out var number) || !decimal.IsInteger(number)
            || Math.Abs(number) > long.MaxValue || (number == 0 && reader.GetDouble() != 0))
        {
            return false;
        }

        count = (long)number;
        return true;
    }

    public override long Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        TryRead(ref reader, out var count)
            ? count
            : throw new JsonValueException("Must be a whole number, written without quotes.");

    public override void Write(Utf8JsonWriter writer, long value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}

internal sealed class SmallCountConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        CountConverter.TryRead(ref reader, out var count) && count is >= int.MinValue and <= int.MaxValue
            ? (int)count
            : throw new JsonValueException("Must be a whole number below two billion, written without quotes.");

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) => writer.WriteNumberValue(value);
}

/// <summary>Reads one size or a list of sizes, and always writes a list.</summary>
internal sealed class GroupSizesConverter : JsonConverter<IReadOnlyList<double>>
{
    public override IReadOnlyList<double> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return [ReadSize(ref reader)];
        }

        List<double> sizes = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            sizes.Add(ReadSize(ref reader));
        }

        return sizes;
    }

    public override void Write(Utf8JsonWriter writer, IReadOnlyList<double> value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value, options);

    private static double ReadSize(ref Utf8JsonReader reader) => reader.TokenType == JsonTokenType.Number
        ? reader.GetDouble()
        : throw new JsonValueException("Must be a number or a list of numbers.");
}

/// <summary>Reads and writes an enum as its <see cref="Words"/>.</summary>
/// <typeparam name="T">The enum.</typeparam>
public sealed class WordConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    /// <inheritdoc/>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Words.Parse<T>(reader.TokenType == JsonTokenType.String ? reader.GetString() : null)
        ?? throw new JsonValueException(Words.Fault<T>());

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Word());
}

internal sealed class UtcTimeConverter : JsonConverter<DateTimeOffset>
{
    public override DateTimeOffset Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        UtcTime.Parse(reader.TokenType == JsonTokenType.String ? reader.GetString() : null)
            ?? throw new JsonValueException(UtcTime.Fault);

    public override void Write(Utf8JsonWriter writer, DateTimeOffset value, JsonSerializerOptions options) =>
        writer.WriteStringValue(UtcTime.Format(value));
}
