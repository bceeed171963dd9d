using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>The days after a dose on which events count, both ends included. Day 0 is that of the dose.</summary>
public sealed partial record RiskWindow(int First, int Last)
{
    public const string Fault = "Must be the first and the last day after a dose, such as 1-42, and end by day 3650.";

    internal const int MostDays = 3_650;

    public int Days => Last - First + 1;

    public static RiskWindow? Parse(string? text)
    {
        var ends = Spelling().Match(text?.Trim() ?? "").Groups["day"].Captures
            .Select(day => int.Parse(day.ValueSpan, CultureInfo.InvariantCulture)).ToList();
        return ends is [var first, <= MostDays and var last] && first <= last ? new(first, last) : null;
    }

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{First}-{Last}");

    [GeneratedRegex(
        @"^(?<day>[0-9]{1,4})\s?([-\u2010-\u2014]|to)\s?(?<day>[0-9]{1,4})(\s?days?)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
