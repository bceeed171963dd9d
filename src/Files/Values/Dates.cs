using System.Globalization;
using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>The periods and times of one file, which share an order of day and month.</summary>
internal sealed partial class Dates(DateOrder? given, PeriodFormat? format, WeekCalendar? weeks)
{
    private const int LongestSpelling = 80;

    // The first date typed as text with its year last, and whether the sheet's date cells could all have day and month swapped.
    private Problem? _textDate;
    private bool _swappableCell;
    private bool _unswappableCell;

    public Convention<DateOrder> Order { get; } = new("--date-order", given);

    /// <summary>The months that were written as in Feb-15, which may have been meant as a day.</summary>
    public HashSet<Period> ShortMonths { get; } = [];

    /// <summary>Gives the period, or else says why the cell holds none.</summary>
    public (Period? Period, string? Fault) ReadPeriod(Cell cell)
    {
        var text = cell.Text.ToString();
        if (Read(cell) is not { } period)
        {
            return (null, PeriodFault(text));
        }

        if (cell.Kind == CellKind.Month || (period.Kind == PeriodKind.Month && DateSpelling.IsShortMonth(text)))
        {
            ShortMonths.Add(period);
        }

        return period.CalendarFault(weeks) is { } fault ? (null, fault) : (period, null);
    }

    /// <summary>A time without an offset is UTC.</summary>
    public DateTimeOffset? ReadTime(Cell cell)
    {
        if (UtcTime.Parse(cell.Text.ToString()) is { } iso)
        {
            return iso;
        }

        // pandas writes times so in JSON.
        if (cell.Text.Length >= 10 && Digits.Time(cell.Text.ToString(), PeriodFormat.Epoch) is { } epoch)
        {
            return new(epoch, TimeSpan.Zero);
        }

        var (text, time, offset) = DateSpelling.SplitTime(Tidy(cell));
        return Calendar(cell, text) is { Kind: PeriodKind.Date } date
            && UtcTime.Parse(date.ToString()) is { Year: > 1 and < 9999 } day
            ? day + time.GetValueOrDefault() - offset
            : null;
    }

    /// <summary>What is still open once the whole file has been seen.</summary>
    /// <remarks>A spreadsheet with the other order turns 03/04/2024 into the wrong date, and leaves 13/04/2024 as text.</remarks>
    public Problem? Ambiguity()
    {
        var mayBeSwapped = _swappableCell && !_unswappableCell && given is null;
        if (_textDate is null || !mayBeSwapped)
        {
            return Order.Ambiguity("the order of day and month");
        }

        return _textDate with
        {
            Message = $"{_textDate.Message} is text among date cells, so the spreadsheet may have swapped day and month. "
                + $"Check them. If they are right: {Order.Remedy}",
        };
    }

    private static string Tidy(Cell cell) =>
        cell.Text.Length > LongestSpelling ? "" : Spaces().Replace(cell.Text.ToString(), " ").Replace('\u2013', '-');

    private string PeriodFault(string text)
    {
        if (format is { } asked && Digits.Are(text))
        {
            return $"{Text.Quote(text)} is not a period under --period-format {asked.Word()}.";
        }

        var isEpoch = text.Length > 15 && Digits.Time(text, PeriodFormat.Epoch) is not null;
        return isEpoch ? PeriodOrder.EpochFault(text) : Period.Fault(text);
    }

    private Period? Read(Cell cell)
    {
        if (cell.IsDate)
        {
            return OfDateCell(cell);
        }

        // A period with a time of day may have been moved into the day before by a time zone.
        var (text, time, _) = DateSpelling.SplitTime(Tidy(cell));
        if (time is not null)
        {
            return time == TimeSpan.Zero ? Calendar(cell, text) : null;
        }

        var number = ZeroDecimals().Replace(text, "");
        if (format is { } asked && Digits.Are(number))
        {
            return Digits.Read(number, asked);
        }

        return Calendar(cell, text) ?? InGivenOrder(number) ?? DateSpelling.Of(number);
    }

    private Period? InGivenOrder(string digits) => given switch
    {
        DateOrder.Dmy => Digits.Read(digits, PeriodFormat.Ddmmyyyy),
        DateOrder.Mdy => Digits.Read(digits, PeriodFormat.Mmddyyyy),
        _ => null,
    };

    private Period? OfDateCell(Cell cell)
    {
        if (UtcTime.Parse(cell.Text.ToString()) is not { } day)
        {
            return null;
        }

        _swappableCell |= day.Day <= 12 && day.Day != day.Month;
        _unswappableCell |= day.Day > 12;
        var shown = cell.Kind switch
        {
            CellKind.Year => "yyyy",
            CellKind.Month => "yyyy-MM",
            _ => "yyyy-MM-dd",
        };
        return DateSpelling.Of(day.ToString(shown, CultureInfo.InvariantCulture));
    }

    private Period? Calendar(Cell cell, string text)
    {
        var (dayFirst, monthFirst, shortYear) = DateSpelling.YearLast(text);
        if ((dayFirst ?? monthFirst) is null)
        {
            return DateSpelling.Plain(text);
        }

        _textDate ??= cell.Problem(cell.Quoted);

        // With a short year, 15/04/24 may also be the 24th of April 2015.
        if (given is not null || (dayFirst is not null && (shortYear || (monthFirst is not null && dayFirst != monthFirst))))
        {
            return Order.Guess(cell) == DateOrder.Dmy ? dayFirst : monthFirst;
        }

        if (dayFirst != monthFirst)
        {
            Order.Prove(dayFirst is null ? DateOrder.Mdy : DateOrder.Dmy, cell);
        }

        return dayFirst ?? monthFirst;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    // pandas writes week 12 as 12.0. Three zeros could be thousands.
    [GeneratedRegex(@"(?<=^[0-9]+)[.,]00?\z")]
    private static partial Regex ZeroDecimals();
}
