using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>
/// The days whose events are a binomial study's controls, both ends included. Those before the dose are negative.
/// </summary>
public sealed partial record ControlWindow(int First, int Last)
{
    public const string Fault =
        "Must be the first and the last day, such as 43-84, or -43..-15 before the dose, and lie within 3650 days of it.";

    public int Days => Last - First + 1;

    public static ControlWindow? Parse(string? text)
    {
        if (RiskWindow.Parse(text) is { } afterDose)
        {
            return new(afterDose.First, afterDose.Last);
        }

        if (Signed().Match(text?.Trim() ?? "") is not { Success: true, Groups: var parts })
        {
            return null;
        }

        var first = int.Parse(parts["first"].ValueSpan, CultureInfo.InvariantCulture);
        var last = int.Parse(parts["last"].ValueSpan, CultureInfo.InvariantCulture);
        return -RiskWindow.MostDays <= first && first <= last && last <= RiskWindow.MostDays ? new(first, last) : null;
    }

    public bool Overlaps(RiskWindow risk) => First <= risk.Last && risk.First <= Last;

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{First}{(First < 0 ? ".." : "-")}{Last}");

    [GeneratedRegex(@"^(?<first>-?[0-9]{1,4})\s?(\.\.|to)\s?(?<last>-?[0-9]{1,4})(\s?days?)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex Signed();
}
