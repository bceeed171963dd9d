using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Gives a row the cells that <c>--column</c> makes of several, such as <c>period=year+week</c>.</summary>
internal sealed partial class Joins(Layout layout)
{
    private readonly Column[] _joined = [.. layout.Columns.Values.Where(column => column.Combination == Combination.Joined)];

    /// <summary>Whether a number beside a year is a week, a month or a quarter, by its header or else by its values.</summary>
    /// <returns>Null if the period is no such pair.</returns>
    public PeriodFormat? FormatOfPeriod(WeekCalendar? weeks)
    {
        if (layout.Find("period") is not { Cells: [_, _] } period)
        {
            return null;
        }

        var words = Vocabulary.WordsOf(period.Header);
        var numbers = layout.Rows()
            .SelectMany(row => Array.ConvertAll(period.Cells, cell => Numeral.Parse(row[cell], DecimalMark.Point)))
            .Where(number => number < 100);
        return words.Overlaps(Vocabulary.Week) ? PeriodFormat.Yyyyww
            : words.Overlaps(Vocabulary.Month) ? PeriodFormat.Yyyymm
            : words.Overlaps(Vocabulary.Quarter) ? PeriodFormat.Yyyyq
            : weeks is not null || numbers.Max() is not ({ } most and <= 13) ? PeriodFormat.Yyyyww
            : throw FileRefusedException.Invalid(layout.At("period", null, $"No number beside the year is above {most}, so they "
                + "could be weeks, months or quarters. Give --period-format yyyyww, yyyymm or yyyyq."));
    }

    public void AddTo(TableRow row)
    {
        foreach (var column in _joined)
        {
            // A part that is no plain value stands for the whole, which is then refused for the part's reason.
            var odd = Array.FindIndex(
                column.Cells, cell => row.Kind(cell) >= CellKind.Date || row[cell] is ['#', .., '!' or '?' or 'A']);
            var parts = Array.ConvertAll(column.Cells, cell => Part(row, cell));
            var whole = odd >= 0 ? parts[odd]
                : Array.TrueForAll(parts, part => part.Length == 0) ? ""
                : column.Field.Name == "period" ? JoinPeriod(parts)
                : string.Join('/', parts);
            var lacksPart = odd < 0 && column.Field.Name is "study" or "period" && whole.Length > 0 && parts.Contains("");
            row.Set(
                column.Index,
                lacksPart ? CellKind.Error : odd >= 0 ? row.Kind(column.Cells[odd]) : CellKind.Quoted,
                lacksPart ? "One of the joined cells is blank." : whole);
        }
    }

    private static string JoinPeriod(string[] parts)
    {
        var numbers = Array.ConvertAll(parts, part => ZeroDecimal().Replace(part, ""));
        return string.Join(
            '-', numbers is [var other, [_, _, _, _] year] && year.All(char.IsAsciiDigit) ? [year, other] : numbers);
    }

    [GeneratedRegex(@"[.,]0+\z")]
    private static partial Regex ZeroDecimal();

    private string Part(TableRow row, int cell) => (row.Kind(cell), row[cell].ToString()) switch
    {
        (CellKind.Text, "NA") when layout.QuotesText => "",
        (CellKind.Number, [.. var whole, '.', '0']) => whole,
        (_, var text) => text,
    };
}
