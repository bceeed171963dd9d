using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>Reads numbers from flags and URLs. It takes no separators: by default .NET would read <c>2,5</c> as 25.</summary>
public static class Number
{
    public static double? Parse(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    public static int? ParseWhole(string? text) =>
        Parse(text) is { } number and >= int.MinValue and <= int.MaxValue && double.IsInteger(number) ? (int)number : null;

    /// <summary>The items of a list. A result repeats each of them, so a decimal comma taken for two items shows.</summary>
    public static string[] Split(string list) => list.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);

    public static string Fault(string? text) => $"{Text.Quote(text ?? "")} is not a number. Write it like 0.05, 2500 or 1e6.";

    public static string WholeFault(string? text) => $"{Text.Quote(text ?? "")} is not a whole number below two billion.";
}
