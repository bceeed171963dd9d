using System.Buffers;
using System.Globalization;

namespace Sequential.Files;

/// <summary>Numbers as people write them: with either decimal mark, thousands separators and an exponent.</summary>
internal static class Numeral
{
    /// <summary>Longer than any double written out in full.</summary>
    private const int MaxLength = 400;

    private const decimal LeastDecimal = 1e-28m;

    private static readonly SearchValues<char> Spacers = SearchValues.Create(" \u00A0\u2009\u202F'\u2019");

    /// <summary>Reads a number that is written with this decimal mark, or gives null.</summary>
    public static decimal? Parse(ReadOnlySpan<char> text, DecimalMark mark)
    {
        if (text.Length is 0 or > MaxLength)
        {
            return null;
        }

        var point = mark == DecimalMark.Point ? '.' : ',';
        var comma = mark == DecimalMark.Point ? ',' : '.';
        var sign = text[0] is '+' or '-' or '\u2212' ? 1 : 0;
        var end = text.IndexOfAny(point, 'e', 'E') is >= 0 and var found ? found : text.Length;
        var whole = text[sign..end];
        if (whole.IndexOfAnyExceptInRange('0', '9') is >= 0 and var first
            && !((whole[first] == comma || Spacers.Contains(whole[first])) && IsGrouped(whole, first)))
        {
            return null;
        }

        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        for (var index = 0; index < text.Length; index++)
        {
            var letter = text[index];
            if (index >= end && letter == comma)
            {
                return null;
            }

            if (index < sign || index >= end || char.IsAsciiDigit(letter))
            {
                plain[length++] = letter switch
                {
                    '\u2212' => '-',
                    _ when letter == point => '.',
                    _ => letter,
                };
            }
        }

        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        if (!decimal.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        // A decimal rounds 1e-40 to 0, which would pass for a count. The least decimal stands in for it.
        var digits = text.IndexOfAny('e', 'E') is >= 0 and var exponent ? text[..exponent] : text;
        if (number == 0 && digits.ContainsAnyInRange('1', '9'))
        {
            return plain[0] == '-' ? -LeastDecimal : LeastDecimal;
        }

        // A zero keeps neither its sign nor its decimals.
        return number == 0 ? 0 : number;
    }

    /// <summary>A number with either decimal mark. Where both would do, the point is taken.</summary>
    public static decimal? Either(ReadOnlySpan<char> text) => Parse(text, DecimalMark.Point) ?? Parse(text, DecimalMark.Comma);

    public static bool IsNumber(string text) => Either(text.Trim()) is not null;

    /// <summary>Whether cells hold several numbers, as a row of data does and a title or a note does not.</summary>
    public static bool LookLikeData(IEnumerable<string> cells) => cells.Count(IsNumber) > 1;

    private static bool IsGrouped(ReadOnlySpan<char> whole, int first)
    {
        if (first is 0 or > 3 || whole[0] == '0' || (whole.Length - first) % 4 != 0)
        {
            return false;
        }

        for (var index = first; index < whole.Length; index += 4)
        {
            if (whole[index] != whole[first] || whole.Slice(index + 1, 3).ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }
        }

        return true;
    }
}
