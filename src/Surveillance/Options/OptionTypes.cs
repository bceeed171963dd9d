using System.Globalization;
using Sequential.Statistics;
using Numerals = Sequential.Surveillance.Number;

namespace Sequential.Surveillance;

/// <summary>The types that a row of the table of options can have.</summary>
internal static class OptionTypes
{
    public static readonly OptionType<string?> Text = AsTyped(ValueKind.Text);

    public static readonly OptionType<string?> Name = AsTyped(ValueKind.Name);

    public static readonly OptionType<string?> Curve = AsTyped(ValueKind.Curve);

    public static readonly OptionType<bool?> Truth =
        new(ValueKind.Truth, ParseTruth, _ => "Must be true or false.", truth => truth == true ? "true" : "false");

    public static readonly OptionType<DateOnly?> Date =
        new(ValueKind.Period, ParseDate, _ => "Must be a date, such as 2026-03-31.", date => date?.InWords());

    public static readonly OptionType<int?> Whole =
        new(ValueKind.Whole, Numerals.ParseWhole, Numerals.WholeFault, whole => Digits(whole));

    public static readonly OptionType<double?> Number = new(ValueKind.Number, Numerals.Parse, Numerals.Fault, Digits);

    public static readonly OptionType<double?> Share = new(ValueKind.Share, Numerals.Parse, Numerals.Fault, Digits);

    public static readonly OptionType<double?> Ratio = new(ValueKind.Ratio, DesignText.Ratio, _ => DesignText.RatioFault, Digits);

    public static readonly OptionType<IReadOnlyList<string>?> Names =
        new(ValueKind.Names, Items, _ => "Must be names between semicolons.", names => List(names ?? []));

    public static readonly OptionType<IReadOnlyList<double>?> Numbers = new(
        ValueKind.Numbers, ParseNumbers, NumbersFault, numbers => string.Join(' ', numbers?.Select(one => Digits(one)) ?? []));

    public static readonly OptionType<IReadOnlyList<BaselineRate>?> Rates =
        new(ValueKind.Rates, ParseRates, RatesFault, rates => List(rates?.Select(WriteRate) ?? []));

    public static readonly OptionType<IReadOnlyList<SpendingPoint>?> SpendingTable = new(
        ValueKind.SpendingTable, DesignText.Table, _ => DesignText.TableFault,
        table => List(table?.Select(point => $"{Digits(point.Size)}={Digits(point.Alpha)}") ?? []));

    public static readonly OptionType<IReadOnlyList<long?>?> Thresholds =
        new(ValueKind.Thresholds, DesignText.Thresholds, _ => DesignText.ThresholdsFault, Designs.InText);

    public static OptionType<T?> Word<T>()
        where T : struct, Enum =>
        new(ValueKind.Word, Words.Parse<T>, _ => Words.Fault<T>(), value => value?.Word()) { Choices = Words.All<T>() };

    // Adding zero turns -0 into 0.
    public static string? Digits(double? number) => (number + 0.0)?.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>Any text is taken here. What it must say is checked at registration, as it is when sent in JSON.</summary>
    private static OptionType<string?> AsTyped(ValueKind kind) => new(kind, text => text, _ => "", text => text);

    private static DateOnly? ParseDate(string text) =>
        Period.TryParse(text, out var period) && period.Kind == PeriodKind.Date ? period.LastDay(weeks: null) : null;

    private static bool? ParseTruth(string text) => text.Trim().ToUpperInvariant() switch
    {
        "TRUE" or "YES" => true,
        "FALSE" or "NO" => false,
        _ => null,
    };

    /// <summary>Where there are lines, each is an item, so that a name can hold a semicolon.</summary>
    private static string[] Items(string text) =>
        text.Split(text.Contains('\n') ? '\n' : ';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static string List(IEnumerable<string> items) =>
        items.Any(item => item.Contains(';')) ? string.Concat(items.Select(item => item + '\n')) : string.Join("; ", items);

    private static string[] NumberWords(string text) => Numerals.Split(text.ReplaceLineEndings(" "));

    private static double[]? ParseNumbers(string text)
    {
        var words = NumberWords(text);
        double[] numbers = [.. words.Select(Numerals.Parse).OfType<double>()];
        return words.Length > 0 && numbers.Length == words.Length ? numbers : null;
    }

    private static string NumbersFault(string text) =>
        Numerals.Fault(Array.Find(NumberWords(text), word => Numerals.Parse(word) is null));

    private static BaselineRate[]? ParseRates(string text)
    {
        var items = Items(text);
        BaselineRate[] rates = [.. items.Select(item => CorrectionWording.ParseRate(item).Value).OfType<BaselineRate>()];
        return rates.Length == items.Length ? rates : null;
    }

    private static string RatesFault(string text) =>
        Items(text).Select(CorrectionWording.ParseRate).First(rate => rate.IsRefused).Refusal!.Problems[0].Message;

    private static string WriteRate(BaselineRate rate) =>
        string.Create(CultureInfo.InvariantCulture, $"{rate.Stratum}{(rate.Stratum is null ? "" : "=")}{rate.Rate}");
}
