using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>How pages write numbers, times and states, the same in every locale.</summary>
internal static class Display
{
    public const string None = "–";

    public static string Whole(long? count) => Write(count, "N0");

    public static string Fixed(decimal? number) => Write(number, "N2");

    public static string Fixed(double? number, int decimals = 2) => Write(number, $"N{decimals}");

    /// <summary>Every digit that was given.</summary>
    public static string Amount(decimal? number) => Write(number, "#,0.##################");

    public static string Chance(double chance) => Write<double>(chance, chance is > 0 and < 1e-4 ? "0.00e0" : "F5");

    public static string PValue(double? chance) => NetworkWording.Chance(chance) ?? None;

    public static string Time(DateTimeOffset? time) => Write(time?.UtcDateTime, "yyyy-MM-dd HH:mm 'UTC'");

    /// <summary>The audit trail's times, which <see cref="ParseTime"/> reads back.</summary>
    public static string Second(DateTimeOffset? time) => Write(time?.UtcDateTime, "yyyy-MM-dd HH:mm:ss 'UTC'");

    /// <summary>
    /// Reads a time as pages print it too. Such a time stands for the whole of its last minute or second, so that asking for
    /// the time of an event includes that event.
    /// </summary>
    public static DateTimeOffset? ParseTime(string text)
    {
        text = text.Trim();
        if (!text.EndsWith(" UTC", StringComparison.OrdinalIgnoreCase) && text is not [.., ' ', _, _, ':', _, _, ':', _, _])
        {
            return UtcTime.Parse(text);
        }

        var bare = text.Replace(" UTC", "", StringComparison.OrdinalIgnoreCase);
        var unit = bare.Count(letter => letter == ':') == 1 ? TimeSpan.FromMinutes(1) : TimeSpan.FromSeconds(1);
        var start = UtcTime.Parse(bare);
        return start > DateTimeOffset.MaxValue - unit ? start : start + (unit - TimeSpan.FromMicroseconds(1));
    }

    public static string Day(DateTimeOffset? time) => Write(time?.UtcDateTime, "yyyy-MM-dd");

    public static string Critical(double? value) => value is { } critical ? Wording.CriticalValue(critical, 3) : None;

    /// <summary>An estimate that is null is infinite if its interval has a lower end, and otherwise undefined.</summary>
    public static string Rr(Look? look) => look is { Rr: null, RrLower: not null } ? "∞" : Fixed(look?.Rr);

    public static string Rr(Estimate? one) => one is { Rr: null, RrLower: not null } ? "∞" : Fixed(one?.Rr);

    public static string Ratio(long cases, long? controls, decimal expected) =>
        FigureWording.Ratio(cases, controls, expected) ?? None;

    /// <summary>What a count is held against, in a column that has rows of every model.</summary>
    public static string Comparison(long observed, long? controls, decimal expected) => controls is { } count
        ? $"{Wording.Count(count, "control")}, ratio {Ratio(observed, count, expected)}"
        : Fixed(expected);

    public static string Interval(AnytimeInterval? anytime) => Interval(anytime?.RrLower, anytime?.RrUpper);

    public static string Interval(Look? look) => Interval(look?.RrLower, look?.RrUpper);

    public static string Interval(double? lower, double? upper) =>
        lower is null ? None : $"{Fixed(lower)} to {(upper is null ? "∞" : Fixed(upper))}";

    /// <summary>The word of an enum's value, as the start of a sentence: <c>Limit reached</c>.</summary>
    public static string Label<T>(T value)
        where T : struct, Enum => value switch
        {
            Attention.Unreviewed => "Signal, unreviewed",
            Attention.UnderReview => "Signal, under review",
            Attention.Confirmed => "Signal, confirmed",
            Attention.Refuted => "Signal, refuted",
            Attention.ControlSignal => "Signal, negative control",
            Attention.Near => "Near threshold",
            FdrMethod.Bh => "Benjamini-Hochberg",
            FdrMethod.By => "Benjamini-Yekutieli (stricter)",
            Decision.FollowUp => "Follow-up",
            _ => Label(value.Word()),
        };

    public static string Label(string word) =>
        word == Spending.ObrienFleming.Word() ? "O'Brien-Fleming" : Capitalised(word.Replace('-', ' '));

    public static string Capitalised(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A shape for each state, so that none rests on colour.</summary>
    public static string Mark(Attention need) => need switch
    {
        Attention.Unreviewed => "▲",
        Attention.UnderReview => "△",
        Attention.Confirmed => "■",
        Attention.Near => "◆",
        Attention.Monitoring => "○",
        Attention.ControlSignal => "◇",
        Attention.Refuted => "×",
        Attention.Completed => "✓",
        _ => "□",
    };

    // A signal of fewer events than expected needs a review like any other, but must not look like one of harm.
    public static string Mark(Study study) => IsFewer(study) ? "▽" : Mark(study.Needs());

    public static string Style(Study study) => IsFewer(study) ? "fewer" : study.Needs().Word();

    public static string Label(Study study) =>
        Label(study.Needs()).Replace("Signal", IsFewer(study) ? "Fewer events" : "Signal", StringComparison.Ordinal);

    private static bool IsFewer(Study study) => study.Signal?.Direction == Direction.Lower;

    private static string Write<T>(T? value, string format)
        where T : struct, IFormattable => value?.ToString(format, CultureInfo.InvariantCulture) ?? None;
}
