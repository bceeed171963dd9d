namespace Sequential.Files;

/// <summary>Finds periods that are valid as they were read, but stand for others that come in another order.</summary>
internal sealed class PeriodOrder(RowSet<Report> rows, IReadOnlyList<Period> inFileOrder)
{
    public static string EpochFault(string number) =>
        $"{Text.Quote(number)} looks like a time in seconds since 1970, or parts of seconds. Give --period-format epoch.";

    public static bool HoldsYears(SpareColumn column) =>
        column.Numbers is { Count: > 1 } years && years.All(year => decimal.IsInteger(year) && year is >= 1900 and < 2100)
        && years.Max() - years.Min() < 2 * years.Count;

    public void Check(Dates dates)
    {
        var numbers = inFileOrder.Where(period => period.Kind == PeriodKind.Number).ToList();
        if (numbers.Count > 0 && !CheckYearColumns(numbers) && !CheckDigits(numbers))
        {
            CheckNewYear([.. numbers.Select(period => period.Number.GetValueOrDefault())]);
        }

        CheckShortMonths([.. inFileOrder.Where(dates.ShortMonths.Contains)]);
    }

    private static bool Rises<T>(IEnumerable<T> values)
        where T : IComparable<T> => values.Zip(values.Skip(1)).All(pair => pair.First.CompareTo(pair.Second) < 0);

    /// <summary>A later year with a lower number shows that the numbers start again each year.</summary>
    private bool CheckYearColumns(List<Period> numbers)
    {
        foreach (var column in numbers.Max().Number <= 53 ? rows.Spare.Where(HoldsYears) : [])
        {
            var spans = rows.Rows.Index()
                .Select(row => (row.Item.Key, Year: SpareColumn.Number(column[row.Index])))
                .Where(row => row is { Key: not null, Year: not null })
                .GroupBy(row => (row.Key?.Study, row.Year), row => Period.Parse(row.Key?.Period ?? ""))
                .OrderBy(year => year.Key.Year)
                .GroupBy(year => year.Key.Study, year => (First: year.Min(), Last: year.Max()));

            // Years that overlap could be years of birth. If they are not, their rows collide.
            if (spans.Any(years => years.Zip(years.Skip(1)).Any(pair => pair.Second.Last < pair.First.First || IsRestart(pair))))
            {
                var flag = Collisions.Mapping($"period={column.Header}+{rows.Layout.Find("period")?.Header}");
                rows.RefuseFile(
                    DataCheck.Periods,
                    column.Problem($"The periods start again in each year, so they are out of order. Give {flag}."));
                return true;
            }
        }

        return false;

        static bool IsRestart(((Period First, Period Last) Earlier, (Period First, Period Last) Later) years) =>
            years.Later.First < years.Earlier.First && years.Later.Last < years.Earlier.Last;
    }

    private bool CheckDigits(List<Period> numbers)
    {
        var texts = numbers.Order().Select(number => $"{number}").ToList();
        if (texts.TrueForAll(text =>
            Digits.Time(text, PeriodFormat.Epoch) is not null && text.Length >= 10
                && text.EndsWith("00", StringComparison.Ordinal)))
        {
            rows.RefuseFile(DataCheck.Periods, At(texts[0], EpochFault(texts[0])));
            return true;
        }

        var readings = Enum.GetValues<PeriodFormat>()
            .Where(format => texts.TrueForAll(text => Digits.Read(text, format) is not null))
            .ToLookup(format => Rises(texts.Select(text => Digits.Read(text, format).GetValueOrDefault())));

        // Six digits with the year first are in order in every year. Other forms may be only until the year ends.
        if (readings.Count == 0 || (texts[0].Length == 6 && readings[true].Any(format => format <= PeriodFormat.Yymmdd)))
        {
            return readings.Count > 0;
        }

        var flags = string.Join(" or ", readings[readings.Contains(true)].Select(format => format.Word()));
        var concern = $"Periods such as {Text.Quote(texts[^1])} look like dates or weeks, but are read as whole numbers";
        if (readings.Contains(true))
        {
            rows.Concerns.Warn(DataCheck.Periods, At(texts[^1], $"{concern}. Give --period-format {flags}."));
        }
        else
        {
            rows.RefuseFile(
                DataCheck.Periods, At(texts[^1], $"{concern}, which puts them out of order. Give --period-format {flags}."));
        }

        return true;
    }

    /// <summary>Finds 51, 52, 1, 2, with no year in sight.</summary>
    private void CheckNewYear(List<long> numbers)
    {
        var start = numbers.IndexOf(numbers.Min());
        if (start > 0 && numbers.Count > 2 && Rises([.. numbers[start..], .. numbers[..start]]) && numbers[0] - numbers[^1] > 5)
        {
            rows.Concerns.Warn(DataCheck.Periods, At(
                $"{numbers[start]}",
                $"Period {numbers[start]} follows {numbers[start - 1]} in the file, but is taken as the earliest. "
                + "If a new year starts there, join the year to it, as in --column period=year+week."));
        }
    }

    /// <summary>Feb-15 is how Excel saves February 2015, and how people write the 15th of February.</summary>
    private void CheckShortMonths(List<Period> months)
    {
        var parts =
            months.ConvertAll(month => (Year: month.Year.GetValueOrDefault(), Month: int.Parse($"{month}".AsSpan(5), null)));
        if (parts.Count < 2 || parts.Exists(part => part.Year is <= 2000 or > 2031))
        {
            return;
        }

        var apart = (double)(parts.Max(InMonths) - parts.Min(InMonths)) / (parts.Count - 1);
        var onlyAsDays = parts.Count > 2 && !Rises(months) && Rises(parts.Select(part => (part.Month, part.Year))) && apart > 2;
        var concern = At($"{months[^1]}", $"The periods are read as months from {months.Min()} to {months.Max()}, but look like "
            + "days without a year. Write each date in full, as in 2024-02-15.");
        if (apart > 12 || onlyAsDays)
        {
            rows.RefuseFile(DataCheck.Periods, concern);
        }
        else if (apart > 6)
        {
            rows.Concerns.Warn(DataCheck.Periods, concern);
        }

        static int InMonths((int Year, int Month) part) => (12 * part.Year) + part.Month;
    }

    private Problem At(string period, string message) =>
        rows.Layout.At("period", rows.Rows.Find(row => row.Key?.Period == period).Line, message);
}
