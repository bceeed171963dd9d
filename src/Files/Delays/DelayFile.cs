namespace Sequential.Files;

/// <summary>A row of a file from which a delay is estimated. It says when by a date or by a delay.</summary>
/// <param name="Key">Its study, site, stratum and period.</param>
/// <param name="Events">Null in a cell of a triangle that is not yet filled in.</param>
internal sealed record DelayRow(RowKey Key, long? Events)
{
    public DateTimeOffset? ExtractedAt { get; init; }

    public DelayLabel? Delay { get; init; }

    public decimal? Doses { get; init; }

    public decimal? PersonTime { get; init; }
}

/// <summary>Past extractions in any of their forms: reports, counts alone, a column for each delay, or a list of cases.</summary>
internal static class DelayFile
{
    private static readonly Field Delay = new("delay");
    private static readonly Field Study = ReportFile.FieldOf(ReportColumns.Study);
    private static readonly Field Site = ReportFile.FieldOf(ReportColumns.Site);
    private static readonly Field Stratum = ReportFile.FieldOf(ReportColumns.Stratum);
    private static readonly Field Period = ReportFile.FieldOf(ReportColumns.Period);
    private static readonly Field ExtractedAt = ReportFile.FieldOf(ReportColumns.ExtractedAt);
    private static readonly Field Observed = ReportFile.FieldOf(ReportColumns.Observed);
    private static readonly Field Cases = ReportFile.FieldOf(ReportColumns.Cases);
    private static readonly Field Controls = ReportFile.FieldOf(ReportColumns.Controls);
    private static readonly Field Doses = ReportFile.FieldOf(ReportColumns.Doses);
    private static readonly Field PersonDays = ReportFile.FieldOf(ReportColumns.PersonDays);
    private static readonly Field PersonYears = ReportFile.FieldOf(ReportColumns.PersonYears);

    private static readonly string[] CountWords =
        ["n", "count", "counts", "case", "cases", "events", "reports", "deaths", "total", "number", "freq", "value", "confirm"];

    private static readonly Schema Schema = new(
        [.. ReportColumns.All.Select(ReportFile.FieldOf), Delay],
        has => new[] { Period, has(Delay) ? Delay : ExtractedAt }.Where(field => !has(field)),
        (field, has) => field != Delay || !has(ExtractedAt),
        "A delay curve needs period, and either extracted_at, delay, or a column for each delay.")
    {
        Labels = Delay,
        Wide = new(
            Observed,
            header => DelayLabel.Parse(header) is not null,
            IsLong: has => !has(Period) || has(Delay) || has(ExtractedAt)),
    };

    public static Outcome<ParsedFile<DelayRow>> Read(
        Stream stream, ReadOptions options, bool areNew, CancellationToken cancellation) =>
        new TableReader<DelayRow>(Schema, ReadRow, (rows, _) => Check(rows, areNew)).Read(stream, options, cancellation);

    public static bool IsListOfCases(IReadOnlyDictionary<string, string> headers) =>
        !headers.ContainsKey(Observed.Name) && !headers.ContainsKey(Cases.Name);

    private static KeyedRow<DelayRow> ReadRow(RowCells cells)
    {
        var key = new RowKey(cells.Study(Study), cells.Name(Site), cells.Name(Stratum), cells.Period(Period));
        var hasKey = cells.Problems.Count == 0;
        var row = new DelayRow(key, EventsOf(cells))
        {
            ExtractedAt = cells.Time(ExtractedAt),
            Delay = DelayOf(cells),
            Doses = cells.Amount(Doses),
            PersonTime = cells.Amount(PersonDays) ?? cells.Amount(PersonYears),
        };
        if (row is { ExtractedAt: null, Delay: null })
        {
            cells.Refuse(cells.HasColumn(Delay) ? Delay : ExtractedAt, "Every row needs the day by which it was on record.");
        }

        // A delay of 0 is a time too, so each stands for a day of its own after the first.
        var extraction = row.ExtractedAt?.UtcTicks ?? (row.Delay?.Count + 1) * TimeSpan.TicksPerDay;
        return new(hasKey ? key : null, row) { Extraction = extraction ?? 0, Part = ReportFile.PartOf(cells) };
    }

    private static long? EventsOf(RowCells cells)
    {
        if (!cells.HasColumn(Observed) && !cells.HasColumn(Cases))
        {
            return 1;
        }

        var events = cells.Count(Observed, Limits.Count)
            ?? cells.Count(Cases, Limits.Count) + (cells.HasColumn(Controls) ? cells.Count(Controls, Limits.Count) : 0);
        if (events is null && !cells.HasColumn(Delay) && !cells.IsStacked)
        {
            cells.Refuse(cells.HasColumn(Observed) ? Observed : Cases, ReportFile.Required);
        }

        return events;
    }

    private static DelayLabel? DelayOf(RowCells cells)
    {
        if (!cells.TryGet(Delay, out var cell))
        {
            return null;
        }

        var delay = DelayLabel.Parse(cell.Text.ToString());
        if (delay is null)
        {
            cells.Refuse(Delay, $"{cell.Quoted} is not a delay, such as 7, '7 days' or 'week 1'.");
        }

        return delay;
    }

    private static void Check(RowSet<DelayRow> rows, bool areNew)
    {
        if (!rows.Layout.Columns.ContainsKey(Observed) && !rows.Layout.Columns.ContainsKey(Cases))
        {
            CheckListOfCases(rows);
        }
        else if (!areNew)
        {
            Collisions.Check(rows, Period.Name);
        }
    }

    /// <summary>A table of counts whose column has another header must not pass for a list of cases.</summary>
    private static void CheckListOfCases(RowSet<DelayRow> rows)
    {
        var repeats = rows.Rows.CountBy(row => (row.Key, row.Extraction)).Any(same => same.Value > 1);
        var counts = rows.Spare.FirstOrDefault(column => column.Numbers?.All(decimal.IsInteger) == true
            && !column.Words.Overlaps(["id", "age", "no"])
            && (!repeats || column.Words.Overlaps(CountWords)));
        if (counts is not null && !rows.Layout.Header.IsMapped(Observed))
        {
            throw FileRefusedException.Invalid(counts.Problem(
                "The file has no column observed. "
                + $"If this holds the counts, give {Collisions.Mapping($"observed={counts.Header}")}. "
                + "If each row is one case, give --column observed= to say so."));
        }

        rows.Notes.Add("The file has no counts, so each row is taken as one case.");
    }
}
