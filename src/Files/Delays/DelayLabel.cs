using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Files;

internal enum DelayUnit
{
    Days,
    Weeks,
    Months,
}

/// <summary>A delay as a triangle's header gives it: <c>7</c>, <c>d7</c>, <c>delay_7</c> or <c>week 1</c>.</summary>
/// <param name="Count">How many days, weeks or months after the last day of the period.</param>
/// <param name="Unit">Null if the label does not say.</param>
internal readonly partial record struct DelayLabel(int Count, DelayUnit? Unit)
{
    private const string Lead = "(delay|lag|after|within|dev|x|v)";
    private const string Time = "((?<days>days?)|(?<weeks>weeks?|wks?|w)|(?<months>months?|mo|m)|d)";

    public static DelayLabel? Parse(string text)
    {
        if (text.Length > 40 || Spelling().Match(text) is not { Success: true, Groups: var groups })
        {
            return null;
        }

        // A lone d may stand for "delay" as well as for "days".
        var named = Enum.GetValues<DelayUnit>().Where(unit => groups[unit.Word()].Success).Cast<DelayUnit?>();
        return new(int.Parse(groups["count"].ValueSpan, CultureInfo.InvariantCulture), named.FirstOrDefault());
    }

    [GeneratedRegex(
        $@"^({Lead}[ _.]?)?({Time}[ _.]?)?\+?(?<count>[0-9]{{1,3}})(\.0)?\+?([ _.]?{Time})?([ _.](later|after|delay))?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
