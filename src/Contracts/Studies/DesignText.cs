using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>Reads the options of a design that are typed as text, the same in flags, URLs and JSON.</summary>
public static class DesignText
{
    /// <summary>What to tell someone whose ratio could not be read.</summary>
    public static string RatioFault => "Must be a number, or a fraction such as 60/42.";

    /// <summary>What to tell someone whose spending table could not be read.</summary>
    public static string TableFault => "Must be sizes, each with the alpha spent by then, such as \"5=0.01; 10=0.03\".";

    /// <summary>What to tell someone whose thresholds could not be read.</summary>
    public static string ThresholdsFault => "Must be a whole number for each look, or 'none' for one that cannot signal.";

    /// <summary>A number, or a fraction of two. Null if it is neither.</summary>
    public static double? Ratio(string text) => text?.Split('/') switch
    {
        [var number] => Number(number),
        [var controls, var cases] when Number(cases) > 0 => Number(controls) / Number(cases),
        _ => null,
    };

    /// <summary>One <see cref="Ratio"/> or several. Null if there are none, or one cannot be read.</summary>
    public static IReadOnlyList<double>? Ratios(string text)
    {
        // Alone, a fraction may have spaces around its bar.
        if (Ratio(text) is { } only)
        {
            return [only];
        }

        var words = Items(text, ';', '|', '\n', ',', ' ');
        double[] ratios = [.. words.Select(Ratio).OfType<double>()];
        return words.Length > 0 && ratios.Length == words.Length ? ratios : null;
    }

    /// <summary>Pairs such as <c>5=0.01; 10=0.03</c>. Null if there are none, or one cannot be read.</summary>
    public static IReadOnlyList<(double Key, double Value)>? Pairs(string text)
    {
        var pairs = Items(text, ';', '|', '\n', ',').Select(pair => pair.Split('='))
            .Select(pair => pair is [var key, var value] ? (Key: Number(key), Value: Number(value)) : default).ToList();
        return pairs.Count > 0 && pairs.TrueForAll(pair => pair is (not null, not null))
            ? pairs.ConvertAll(pair => (pair.Key.GetValueOrDefault(), pair.Value.GetValueOrDefault()))
            : null;
    }

    /// <summary>The <see cref="Pairs"/> of a spending table.</summary>
    public static IReadOnlyList<SpendingPoint>? Table(string text) =>
        Pairs(text)?.Select(pair => new SpendingPoint(pair.Key, pair.Value)).ToList();

    /// <summary>Counts such as <c>none 12 15</c>. Null if there are none, or one cannot be read.</summary>
    public static IReadOnlyList<long?>? Thresholds(string text)
    {
        var words = Items(text, ';', '|', '\n', ',', ' ');
        return words.Length > 0 && Array.TrueForAll(words, word => IsNone(word) || Count(word) is not null)
            ? Array.ConvertAll(words, Count)
            : null;

        static bool IsNone(string word) => word.ToUpperInvariant() is "NONE" or "NA" or "NULL";

        static long? Count(string word) =>
            Number(word) is { } count and > -1e15 and < 1e15 && double.IsInteger(count) ? (long)count : null;
    }

    private static string[] Items(string? text, params char[] separators) =>
        text?.Trim().Trim('[', ']')
            .Split(separators, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? [];

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
}
