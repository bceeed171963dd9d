using System.Globalization;

namespace Sequential.Surveillance.Tests;

public sealed class PeriodTests
{
    [Theory]
    [InlineData(" 007", "7")]
    [InlineData("1979", "1979")]
    [InlineData("2024-2-29", "2024-02-29")]
    [InlineData("20240229", "2024-02-29")]
    [InlineData("20240230", "20240230")]
    [InlineData("2020w53", "2020-W53")]
    [InlineData("2024-W7", "2024-W07")]
    [InlineData("2024-2", "2024-02")]
    [InlineData("2024q1", "2024-Q1")]
    public void Each_period_has_one_spelling(string text, string spelling) =>
        Assert.Equal(spelling, Period.Parse(text).ToString());

    [Theory]
    [InlineData("")]
    [InlineData("-1")]
    [InlineData("1.5")]
    [InlineData("2023-02-29")]
    [InlineData("2024-13")]
    [InlineData("2024-W53")]
    [InlineData("2024-W00")]
    [InlineData("2024-Q5")]
    [InlineData("0000-01")]
    [InlineData("٢٠٢٤-٠١")]
    [InlineData("99999999999999999999")]
    public void What_is_no_period_is_refused(string text) => Assert.False(Period.TryParse(text, out _));

    [Fact]
    public void Periods_are_ordered_as_the_days_in_them()
    {
        var random = new Random(1);
        Func<DateTime, string>[] spellings =
        [
            day => day.ToString("yyyy-M-d", CultureInfo.InvariantCulture),
            day => $"{ISOWeek.GetYear(day)}-W{ISOWeek.GetWeekOfYear(day)}",
            day => $"{day.Year}-{day.Month}",
            day => $"{day.Year}-Q{(day.Month + 2) / 3}",
        ];
        var days = Enumerable.Range(0, 500).Select(_ => new DateTime(2015, 1, 1).AddDays(random.Next(4_000))).Order().ToList();

        Assert.All(
            spellings,
            spell => Assert.Equal(days.Select(spell).Select(Period.Parse), days.Select(spell).Select(Period.Parse).Order()));
    }

    [Fact]
    public void Any_text_is_refused_or_survives_a_round_trip()
    {
        var random = new Random(2);
        var parsed = Enumerable.Range(0, 100_000)
            .Select(_ => (random.Next(2) == 0 ? "2024" : "") + random.GetString("0123459--WQw \0", random.Next(8)))
            .Where(text => Period.TryParse(text, out _)).Select(Period.Parse).ToList();

        Assert.Equal(5, parsed.DistinctBy(period => period.Kind).Count());
        Assert.All(parsed, period => Assert.Equal(period, Period.Parse(period.ToString())));
    }
}
