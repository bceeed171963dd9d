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
        if (words.Overlaps(Vocabulary.Week))
        {
            return PeriodFormat.Yyyyww;
        }

        if (words.Overlaps(Vocabulary.Month))
        {
            return PeriodFormat.Yyyymm;
        }

        if (words.Overlaps(Vocabulary.Quarter))
        {
            return PeriodFormat.Yyyyq;
        }

        var besideYear = layout.Rows()
            .SelectMany(row => Array.ConvertAll(period.Cells, cell => Numeral.Parse(row[cell], DecimalMark.Point)))
            .Where(number => number < 100);
        if (weeks is null && besideYear.Max() is <= 13 and var most)
        {
            throw FileRefusedException.Invalid(layout.At("period", null, $"No number beside the year is above {most}, so they "
                + "could be weeks, months or quarters. Give --period-format yyyyww, yyyymm or yyyyq."));
        }

        return PeriodFormat.Yyyyww;
    }

    public void AddTo(TableRow row)
    {
        foreach (var column in _joined)
        {
            var (kind, text) = Join(row, column);
            row.Set(column.Index, kind, text);
        }
    }

    private (CellKind Kind, string Text) Join(TableRow row, Column column)
    {
        // A part that is no plain value stands for the whole, which is then refused for the part's reason.
        foreach (var cell in column.Cells)
        {
            if (row.Kind(cell) >= CellKind.Date || row[cell] is ['#', .., '!' or '?' or 'A'])
            {
                return (row.Kind(cell), Part(row, cell));
            }
        }

        var parts = Array.ConvertAll(column.Cells, cell => Part(row, cell));
        if (Array.TrueForAll(parts, part => part.Length == 0))
        {
            return (CellKind.Quoted, "");
        }

        if (column.Field.Name is "study" or "period" && parts.Contains(""))
        {
            return (CellKind.Error, "One of the joined cells is blank.");
        }

        return (CellKind.Quoted, column.Field.Name == "period" ? JoinPeriod(parts) : string.Join('/', parts));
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
