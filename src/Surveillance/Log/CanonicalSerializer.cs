using System.Buffers;
using System.Buffers.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Sequential.Contracts;

namespace Sequential.Surveillance;

/// <summary>Writes an object straight to the bytes that <see cref="CanonicalJson"/> would make of its stored JSON.</summary>
/// <remarks>Every commit hashes its events, and this takes a third of the time. Verification goes the long way.</remarks>
internal static class CanonicalSerializer
{
    private static readonly JsonSerializerOptions Options = new(SequentialJson.Stored)
    {
        Converters = { new TextConverter(), new DoubleConverter(), new DecimalConverter(), new VerbatimConverter() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OrderMembers } },
    };

    /// <remarks>A <see cref="ReadOnlyMemory{T}"/> of bytes stands for JSON that is canonical already.</remarks>
    public static byte[] Bytes(object value) => JsonSerializer.SerializeToUtf8Bytes(value, value.GetType(), Options);

    private static void OrderMembers(JsonTypeInfo type)
    {
        // A member's own converter differs only in what it reads, and would get round those below.
        foreach (var (order, member) in type.Properties.OrderBy(member => member.Name, StringComparer.Ordinal).Index())
        {
            (member.Order, member.CustomConverter) = (order, null);
        }
    }

    private abstract class WriteOnly<T> : JsonConverter<T>
    {
        public sealed override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();
    }

    private sealed class TextConverter : WriteOnly<string>
    {
        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options)
        {
            // Beyond printable ASCII, the writer's own escapes are not the canonical ones.
            if (!value.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            {
                writer.WriteStringValue(value);
                return;
            }

            var quoted = new ArrayBufferWriter<byte>();
            CanonicalJson.WriteString(quoted, value);
            writer.WriteRawValue(quoted.WrittenSpan, skipInputValidation: true);
        }
    }

    private sealed class DoubleConverter : WriteOnly<double>
    {
        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            Span<byte> digits = stackalloc byte[32];
            writer.WriteRawValue(
                double.IsFinite(value) && Utf8Formatter.TryFormat(value, digits, out var length)
                    ? CanonicalJson.Number(digits[..length])
                    : throw new ArgumentOutOfRangeException(nameof(value), value, "JSON has no such number."),
                skipInputValidation: true);
        }
    }

    private sealed class DecimalConverter : WriteOnly<decimal>
    {
        public override void Write(Utf8JsonWriter writer, decimal value, JsonSerializerOptions options)
        {
            Span<byte> digits = stackalloc byte[32];
            Utf8Formatter.TryFormat(value, digits, out var length);
            writer.WriteRawValue(CanonicalJson.Number(digits[..length]), skipInputValidation: true);
        }
    }

    private sealed class VerbatimConverter : WriteOnly<ReadOnlyMemory<byte>>
    {
        public override void Write(Utf8JsonWriter writer, ReadOnlyMemory<byte> value, JsonSerializerOptions options) =>
            writer.WriteRawValue(value.Span, skipInputValidation: true);
    }
}
