using System.Buffers;

namespace Sequential.Files;

/// <summary>Splits JSON text into its rows, without holding more than one. Each lasts until the next is asked for.</summary>
internal static class JsonObjects
{
    // ReadLine would hold a line of any length.
    public static IEnumerable<ReadOnlyMemory<char>> OnLines(TextReader text)
    {
        var buffer = new char[FileLimits.MaxRowLength];
        var rest = Memory<char>.Empty;
        for (var line = 1L; ;)
        {
            rest.CopyTo(buffer);
            rest = buffer.AsMemory(0, rest.Length + text.ReadBlock(buffer.AsSpan(rest.Length)));
            var full = rest.Length == buffer.Length;

            // A carriage return at the end of a full buffer may be half of a line break.
            for (int end; (end = rest.Span[..^(full && !rest.IsEmpty ? 1 : 0)].IndexOfAny('\r', '\n')) >= 0; line++)
            {
                yield return rest[..end];
                rest = rest[(end + (rest.Span[end..].StartsWith("\r\n") ? 2 : 1))..];
            }

            if (!full)
            {
                break;
            }

            if (rest.Length == buffer.Length)
            {
                throw FileRefusedException.RowTooLong(line);
            }
        }

        if (!rest.IsEmpty)
        {
            yield return rest;
        }
    }

    /// <summary>The items of one array. It only finds their ends: parsing each is what checks it.</summary>
    public static IEnumerable<ReadOnlyMemory<char>> InArray(TextReader text)
    {
        var item = new ArrayBufferWriter<char>();
        var (number, depth, inString, escaped, ended) = (1L, 0, false, false, false);
        for (int code; (code = text.Read()) >= 0;)
        {
            var letter = (char)code;
            if (depth == 0)
            {
                depth = letter == '[' && !ended ? 1 : char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u001A' ? 0
                    : throw FileRefusedException.Invalid("Something follows the JSON array. Give each table its own file.");
            }
            else if (depth == 1 && !inString && letter is ',' or ']')
            {
                yield return item.WrittenMemory;
                item.ResetWrittenCount();
                (number, depth, ended) = (number + 1, letter == ']' ? 0 : 1, letter == ']');
            }
            else
            {
                depth = Math.Max(1, depth + (inString ? 0 : letter is '{' or '[' ? 1 : letter is '}' or ']' ? -1 : 0));
                (inString, escaped) = (inString != (letter == '"' && !escaped), inString && letter == '\\' && !escaped);
                item.Write(
                    item.WrittenCount < FileLimits.MaxRowLength ? [letter] : throw FileRefusedException.RowTooLong(number));
            }
        }

        if (depth > 0)
        {
            throw FileRefusedException.Invalid(
                "The JSON array is never closed. The file is cut short, or a quote is missing.", number);
        }
    }
}
