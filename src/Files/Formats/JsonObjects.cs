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
        var line = 1L;
        while (true)
        {
            rest.CopyTo(buffer);
            rest = buffer.AsMemory(0, rest.Length + text.ReadBlock(buffer.AsSpan(rest.Length)));
            var full = rest.Length == buffer.Length;
            while (LineEnd(rest.Span, full) is >= 0 and var end)
            {
                yield return rest[..end];
                rest = rest[(end + (rest.Span[end..].StartsWith("\r\n") ? 2 : 1))..];
                line++;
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
        var nesting = new Nesting();
        var number = 1L;
        var hasEnded = false;
        while (text.Read() is >= 0 and var code)
        {
            var letter = (char)code;
            if (nesting.Depth == 0 && letter == '[' && !hasEnded)
            {
                nesting.Depth = 1;
            }
            else if (nesting.Depth == 0)
            {
                RefuseUnlessBlank(letter);
            }
            else if (nesting is { Depth: 1, IsInString: false } && letter is ',' or ']')
            {
                yield return item.WrittenMemory;
                item.ResetWrittenCount();
                number++;
                hasEnded = letter == ']';
                nesting.Depth = hasEnded ? 0 : 1;
            }
            else if (item.WrittenCount < FileLimits.MaxRowLength)
            {
                nesting.Follow(letter);
                item.Write([letter]);
            }
            else
            {
                throw FileRefusedException.RowTooLong(number);
            }
        }

        if (nesting.Depth > 0)
        {
            throw FileRefusedException.Invalid(
                "The JSON array is never closed. The file is cut short, or a quote is missing.", number);
        }
    }

    // A carriage return at the end of a full buffer may be half of a line break.
    private static int LineEnd(ReadOnlySpan<char> text, bool isBufferFull) =>
        (isBufferFull && !text.IsEmpty ? text[..^1] : text).IndexOfAny('\r', '\n');

    private static void RefuseUnlessBlank(char letter)
    {
        if (!char.IsWhiteSpace(letter) && letter is not ('\uFEFF' or '\u001A'))
        {
            throw FileRefusedException.Invalid("Something follows the JSON array. Give each table its own file.");
        }
    }

    /// <summary>Where a letter stands among the brackets and quotes. The array itself is at depth 1.</summary>
    private sealed class Nesting
    {
        private bool _isEscaped;

        public int Depth { get; set; }

        public bool IsInString { get; private set; }

        public void Follow(char letter)
        {
            if (_isEscaped)
            {
                _isEscaped = false;
            }
            else if (letter == '"')
            {
                IsInString = !IsInString;
            }
            else if (IsInString)
            {
                _isEscaped = letter == '\\';
            }
            else if (letter is '{' or '[')
            {
                Depth++;
            }
            else if (letter is '}' or ']')
            {
                Depth = Math.Max(1, Depth - 1);
            }
        }
    }
}
