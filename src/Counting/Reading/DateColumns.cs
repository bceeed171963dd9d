using System.Text.RegularExpressions;

namespace Sequential.Counting;

/// <summary>Reads each distinct spelling in a table's columns of dates, which share one order of day and month.</summary>
internal sealed partial class DateColumns(SourceTable table, DateOrder? givenOrder, Workspace workspace)
{
    /// <summary>No calendar has so many days in use. A column that does holds something else.</summary>
    private const int MostSpellings = 200_000;

    /// <summary>Fills <c>found_dates</c>, or refuses the table at a row whose date cannot be read in just one way.</summary>
    public void Read()
    {
        List<Spelling> spellings = [.. table.Columns.Where(column => column.IsDate).SelectMany(Unread)];
        if (spellings.Count == 0)
        {
            return;
        }

        if (spellings.Find(spelling => (spelling.DayFirst ?? spelling.MonthFirst) is null) is { } unreadable)
        {
            throw Refuse(unreadable, FaultOf(unreadable));
        }

        var order = givenOrder ?? OrderShownBy(spellings);
        workspace.Execute("""CREATE TABLE spellings ("column" VARCHAR, spelling VARCHAR, day DATE)""");
        workspace.Append("spellings", spellings.ConvertAll(object?[] (one) => [one.Column.Name, one.Text, DayOf(one, order)]));
        workspace.Execute(
            """
            UPDATE found_dates SET day = spellings.day FROM spellings
            WHERE source = getvariable('source') AND found_dates."column" = spellings."column"
                AND found_dates.spelling = spellings.spelling;
            DROP TABLE spellings
            """);
        if (spellings.Where(spelling => spelling.IsPartial).Sum(spelling => spelling.Records) is > 0 and var partial)
        {
            workspace.Append("attrition", [["people", "repaired: birth taken as 1 July or as the 15th", partial]]);
        }
    }

    private static Spelling Parse(ColumnShape column, string text, string value, long records)
    {
        var spelling = new Spelling(column, text, value, records);
        if (text == "infinity")
        {
            return spelling with { DayFirst = DateOnly.MaxValue, MonthFirst = DateOnly.MaxValue };
        }

        var isBirth = column.Kind == ColumnKind.BirthDate;
        if (isBirth && !FullYear().IsMatch(text))
        {
            return spelling;
        }

        var (dayFirst, monthFirst) = PlainTable.ReadDate(text);
        return spelling with
        {
            DayFirst = DayOf(dayFirst, isBirth),
            MonthFirst = DayOf(monthFirst, isBirth),
            IsPartial = (dayFirst ?? monthFirst)?.Kind != PeriodKind.Date,
        };
    }

    private static DateOnly? DayOf(Period? period, bool isBirth) => period switch
    {
        { Kind: PeriodKind.Date, Year: >= 1000 } day => day.Days(weeks: null)?.First,
        { Kind: PeriodKind.Month } month when isBirth => month.Days(weeks: null)?.First.AddDays(14),
        { Number: >= 1800 and < 3000 and { } year } when isBirth => new((int)year, 7, 1),
        _ => null,
    };

    private static string FaultOf(Spelling spelling) => spelling.Text switch
    {
        "" => "The date is missing.",
        "UTC" => "The time is in UTC, so it could be either of two days at the site. Give --time-zone, such as America/Chicago.",
        var text when spelling.Column.Kind == ColumnKind.BirthDate && !FullYear().IsMatch(text) =>
            $"A birth date needs a year of four digits, and this one is written like {spelling.Shape}.",
        _ => $"This is not a date. It is written like {spelling.Shape}, where a date such as 2024-03-25 is needed.",
    };

    private List<Spelling> Unread(ColumnShape column)
    {
        workspace.Set("source", table.Shape.Name);
        workspace.Set("column", column.Name);
        workspace.Run("dates");
        return workspace.Rows(
                $"""
                SELECT spelling, coalesce(max(value), ''), sum(records)::BIGINT
                FROM found_dates
                WHERE source = getvariable('source') AND "column" = getvariable('column') AND day IS NULL
                    AND (spelling <> '' OR NOT $1)
                GROUP BY spelling
                ORDER BY spelling
                LIMIT {MostSpellings + 1}
                """,
                column.MayBeBlank)
            .Select((row, index) => index < MostSpellings
                ? Parse(column, $"{row[0]}", $"{row[1]}", row[2] as long? ?? 0)
                : new(column, $"{row[0]}", $"{row[1]}", 0))
            .ToList();
    }

    /// <summary>
    /// A date such as 13/04/2024 shows the order. One such as 13/04/24 does not, since it may begin with its year.
    /// </summary>
    private DateOrder? OrderShownBy(List<Spelling> spellings)
    {
        var telling = spellings.FindAll(spelling => FullYear().IsMatch(spelling.Text));
        var dayFirst = telling.Find(spelling => spelling.MonthFirst is null);
        var monthFirst = telling.Find(spelling => spelling.DayFirst is null);
        if (dayFirst is not null && monthFirst is not null)
        {
            throw Refuse(monthFirst, $"This date has its month first, but that of {PlaceOf(dayFirst)} has its day first.");
        }

        if (dayFirst is not null)
        {
            return DateOrder.Dmy;
        }

        return monthFirst is null ? null : DateOrder.Mdy;
    }

    private DateOnly DayOf(Spelling spelling, DateOrder? order)
    {
        if (order is null && spelling.DayFirst != spelling.MonthFirst)
        {
            throw Refuse(spelling, $"A date like {spelling.Shape} can be read in two ways. Give --date-order dmy or mdy.");
        }

        return (order == DateOrder.Dmy ? spelling.DayFirst : spelling.MonthFirst)
            ?? throw Refuse(spelling, $"This is not a date in the order {order?.Word()}.");
    }

    private string PlaceOf(Spelling spelling) => table.Locate(spelling.Column, spelling.Value);

    private CountRefusedException Refuse(Spelling spelling, string fault) => new(PlaceOf(spelling), fault);

    [GeneratedRegex("[0-9]{4}")]
    private static partial Regex FullYear();

    /// <summary>One way in which a column writes a day.</summary>
    /// <param name="Column">The column.</param>
    /// <param name="Text">Without any time of day.</param>
    /// <param name="Value">One of the cells that have it.</param>
    /// <param name="Records">How many rows have it.</param>
    private sealed record Spelling(ColumnShape Column, string Text, string Value, long Records)
    {
        public DateOnly? DayFirst { get; init; }

        public DateOnly? MonthFirst { get; init; }

        /// <summary>Whether it is only a year, or a year and a month.</summary>
        public bool IsPartial { get; init; }

        /// <summary>Its form without its content, which may be a patient's.</summary>
        public string Shape => Surveillance.Text.Quote(string.Concat(Text.Select(Mask)));

        private static char Mask(char sign) => sign switch
        {
            _ when char.IsDigit(sign) => '9',
            _ when char.IsLetter(sign) => 'x',
            _ => sign,
        };
    }
}
