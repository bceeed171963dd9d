using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Reads JSON that a user sent, and explains what is wrong with it without naming .NET types.</summary>
public static class JsonInput
{
    /// <summary>For an HTTP body and a queue message alike.</summary>
    public const int MaxBytes = 32 * 1024 * 1024;

    public static Outcome<T> Read<T>(ReadOnlySpan<byte> utf8)
        where T : class
    {
        var byteOrderMark = "\uFEFF"u8;
        if (utf8.StartsWith(byteOrderMark))
        {
            utf8 = utf8[byteOrderMark.Length..];
        }

        if (utf8.IsEmpty)
        {
            return Refusal.Invalid("", "The body is empty; it must be a JSON object.");
        }

        try
        {
            return JsonSerializer.Deserialize<T>(utf8, StrictJson.Sent) is { } value
                ? value
                : Refusal.Invalid("", "Must be a JSON object.");
        }
        catch (JsonException fault)
        {
            var path = fault.Path?.TrimStart('$', '.') ?? "";
            return Refusal.Invalid(Text.Printable(path[..Math.Min(path.Length, 200)]), Explain(fault));
        }
    }

    // The serializer tells its faults apart only by their messages, which tests pin.
    private static string Explain(JsonException fault) => fault switch
    {
        // The contracts' own converters word their faults for the sender.
        _ when fault.GetType().Assembly == typeof(SequentialJson).Assembly => fault.Message,
        { InnerException: JsonException } =>
            $"This is not valid JSON (line {fault.LineNumber + 1}, byte {fault.BytePositionInLine + 1}). "
            + "Check quotes and commas; NaN and Infinity are not JSON numbers.",
        _ when Says(fault, "could not be mapped") => "There is no such field. Check its spelling and case.",
        _ when Says(fault, "Duplicate property") => "This field is given twice.",
        _ when Says(fault, "missing required properties") => $"A required field is missing: {fault.Message.Split(": ")[^1]}",
        _ => "This value has the wrong type or is out of range. Numbers must be finite and written without quotes.",
    };

    private static bool Says(JsonException fault, string words) => fault.Message.Contains(words, StringComparison.Ordinal);
}
