using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>The one way to write a JSON value, so that its hash survives any database or tool that keeps its meaning.</summary>
/// <remarks>
/// UTF-8 without white space; members in ordinal order, null ones left out; only quotes, backslashes and control characters
/// escaped; numbers as plain decimals with every digit and no needless zero. That is RFC 8785 except for nulls and numbers:
/// RFC 8785 would round a <see cref="decimal"/> to a double.
/// </remarks>
internal static class CanonicalJson
{
    private const int LargestExponent = 400;
    private const int LargestOutput = 256 * 1024 * 1024;

    /// <param name="value">What to write.</param>
    /// <param name="without">A member of the outermost object to leave out.</param>
    /// <exception cref="JsonException">A number's exponent is beyond any double's.</exception>
    public static ReadOnlyMemory<byte> Bytes(JsonElement value, string? without = null)
    {
        var output = new ArrayBufferWriter<byte>(JsonMarshal.GetRawUtf8Value(value).Length + 1);
        Write(output, value, without);
        return output.WrittenMemory;
    }

    /// <summary>The canonical spelling of a JSON number.</summary>
    private static ReadOnlySpan<byte> Number(ReadOnlySpan<byte> raw) =>
        raw.ContainsAny("eE-"u8) || (raw[^1] == '0' && raw.Contains((byte)'.'))
            ? Encoding.UTF8.GetBytes(PlainNumber(Encoding.UTF8.GetString(raw)))
            : raw;

    private static void WriteString(ArrayBufferWriter<byte> output, ReadOnlySpan<char> text)
    {
        output.Write("\""u8);
        var start = 0;
        for (var index = 0; index < text.Length; index++)
        {
            if (Escape(text[index]) is { } escape)
            {
                Encoding.UTF8.GetBytes(text[start..index], output);
                Encoding.UTF8.GetBytes(escape, output);
                start = index + 1;
            }
        }

        Encoding.UTF8.GetBytes(text[start..], output);
        output.Write("\""u8);
    }

    private static void Write(ArrayBufferWriter<byte> output, JsonElement value, string? without = null)
    {
        // Exponents are written out, so a small input can ask for any amount of memory.
        if (output.WrittenCount >= LargestOutput)
        {
            throw new JsonException("It is too large.");
        }

        var raw = JsonMarshal.GetRawUtf8Value(value);
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                WriteObject(output, value, without);
                break;
            case JsonValueKind.Array:
                output.Write("["u8);
                foreach (var (index, item) in value.EnumerateArray().Index())
                {
                    output.Write(index > 0 ? ","u8 : []);
                    Write(output, item);
                }

                output.Write("]"u8);
                break;
            case JsonValueKind.String when raw.Contains((byte)'\\'):
                WriteString(output, value.GetString() ?? "");
                break;
            case JsonValueKind.Number:
                output.Write(Number(raw));
                break;
            default:
                output.Write(raw);
                break;
        }
    }

    // Verification comes here for every report, so names stay bytes wherever they can.
    private static void WriteObject(ArrayBufferWriter<byte> output, JsonElement value, string? without)
    {
        var members = ArrayPool<JsonProperty>.Shared.Rent(value.GetPropertyCount());
        var count = 0;
        foreach (var member in value.EnumerateObject())
        {
            if (member.Value.ValueKind != JsonValueKind.Null && (without is null || !member.NameEquals(without)))
            {
                members[count++] = member;
            }
        }

        members.AsSpan(0, count).Sort(CompareNames);
        output.Write("{"u8);
        for (var index = 0; index < count; index++)
        {
            output.Write(index > 0 ? ","u8 : []);
            if (IsPlain(members[index], out var name))
            {
                output.Write("\""u8);
                output.Write(name);
                output.Write("\""u8);
            }
            else
            {
                WriteString(output, members[index].Name);
            }

            output.Write(":"u8);
            Write(output, members[index].Value);
        }

        output.Write("}"u8);
        ArrayPool<JsonProperty>.Shared.Return(members, clearArray: true);
    }

    private static int CompareNames(JsonProperty left, JsonProperty right) =>
        IsPlain(left, out var one) && IsPlain(right, out var other)
            ? one.SequenceCompareTo(other)
            : string.CompareOrdinal(left.Name, right.Name);

    private static bool IsPlain(JsonProperty member, out ReadOnlySpan<byte> name)
    {
        name = JsonMarshal.GetRawUtf8PropertyName(member);
        return !name.ContainsAnyExceptInRange((byte)'A', (byte)'z') && !name.Contains((byte)'\\');
    }

    private static string? Escape(char character) => character switch
    {
        '"' => "\\\"",
        '\\' => @"\\",
        '\b' => @"\b",
        '\f' => @"\f",
        '\n' => @"\n",
        '\r' => @"\r",
        '\t' => @"\t",
        < ' ' => string.Create(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}"),
        _ => null,
    };

    /// <summary>Moves the decimal point instead of parsing, so that no digit is lost.</summary>
    private static string PlainNumber(string number)
    {
        var parts = number.TrimStart('-').Split('e', 'E');
        var exponent = 0;
        if ((parts.Length > 1 && !int.TryParse(parts[1], CultureInfo.InvariantCulture, out exponent))
            || exponent is < -LargestExponent or > LargestExponent)
        {
            throw new JsonException("A number's exponent is out of range.");
        }

        var wholeDigits = parts[0].Split('.')[0].Length;
        var point = wholeDigits + exponent;
        var digits = new string('0', Math.Max(0, -point)) + parts[0].Replace(".", "", StringComparison.Ordinal);
        point = Math.Max(0, point);
        digits = digits.PadRight(point, '0');
        var plain = $"{digits[..point].TrimStart('0').PadLeft(1, '0')}.{digits[point..]}".TrimEnd('0').TrimEnd('.');
        return number[0] == '-' && plain != "0" ? "-" + plain : plain;
    }
}
