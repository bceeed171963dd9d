using System.Buffers;
using System.Globalization;
using System.Text;

namespace Sequential.Surveillance;

/// <summary>What counts as printable text, and how other text is shown.</summary>
public static class Text
{
    private const int QuotedLength = 130;

    /// <summary>Says what keeps <paramref name="text"/> from being stored, or null when nothing does.</summary>
    public static string? Fault(string text, int maxCharacters, bool allowLineBreaks = false)
    {
        var characters = 0;
        for (var rest = text.AsSpan(); !rest.IsEmpty;)
        {
            var decoded = Rune.DecodeFromUtf16(rest, out var rune, out var length) == OperationStatus.Done;
            if (!decoded || !(IsPrintable(rune) || (allowLineBreaks && rune.Value is '\n' or '\r' or '\t')))
            {
                return $"{Quote(text)} holds a character that cannot be printed (U+{(decoded ? rune.Value : rest[0]):X4}).";
            }

            if (++characters > maxCharacters)
            {
                return $"{Quote(text)} is longer than {maxCharacters} characters.";
            }

            rest = rest[length..];
        }

        return null;
    }

    /// <summary>A user's value inside a message: quoted, shortened, and unable to act on a terminal or a log.</summary>
    public static string Quote(string text) =>
        $"'{Printable(text.Length > QuotedLength ? string.Concat(text.AsSpan(0, QuotedLength), "…") : text)}'";

    /// <summary>Writes what cannot be printed as <c>\uXXXX</c>.</summary>
    public static string Printable(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            shown.Append(
                IsPrintable(rune) ? rune.ToString() : string.Create(CultureInfo.InvariantCulture, $"\\u{rune.Value:X4}"));
        }

        return shown.ToString();
    }

    // Joiners stay, because Persian and Indic scripts need them. What is refused hides or reorders the text around it.
    private static bool IsPrintable(Rune rune) =>
        !Rune.IsControl(rune)
        && rune.Value is not (0x200B or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFEFF or 0xFFFE or 0xFFFF);
}
