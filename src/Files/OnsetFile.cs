using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>Events that began so many days after a dose.</summary>
public sealed record OnsetRow(long Day, long Events);

/// <summary>A file of onsets, with a row for each day or for each case. Its rows are added up, whatever else they say.</summary>
public static class OnsetFile
{
    private static readonly Field Pair = new("pair");
    private static readonly Field Day = new("day");
    private static readonly Field Events =
        Field.Guarded("events", "n", "count", "counts", "cases", "observed", "freq", "frequency");

    private static readonly TableReader<OnsetRow> Reader = new(
        new(
            [Pair, Day, Events], has => has(Day) ? [] : [Day], (_, _) => true,
            "Onsets need day, and events unless each row is a case."),
        ReadRow,
        (rows, _) => Check(rows));

    /// <summary>Reads a whole file from the start of a seekable stream, which stays open.</summary>
    public static Outcome<ParsedFile<OnsetRow>> Read(Stream stream, ReadOptions options, CancellationToken cancellation) =>
        Reader.Read(stream, options, cancellation);

    private static KeyedRow<OnsetRow> ReadRow(RowCells cells)
    {
        var day = Required(cells, Day, int.MaxValue);
        var events = cells.HasColumn(Events) ? Required(cells, Events, TemporalScan.MaxEvents) : 1;
        return new(new RowKey(cells.Name(Pair)), new(day, events));
    }

    private static long Required(RowCells cells, Field field, long most)
    {
        var count = cells.Count(field, most);
        if (count is null)
        {
            cells.Refuse(field, "A value is required. A missing one is never taken as zero.");
        }

        return count ?? 0;
    }

    private static void Check(RowSet<OnsetRow> rows)
    {
        var pairs = rows.Rows.Select(row => row.Key?.Study).OfType<Name>().Distinct().Select(pair => pair.Spelling).ToList();
        if (pairs.Count > 1)
        {
            var choice = Text.Quote($"{rows.Layout.Columns[Pair].Header}={pairs[0]}");
            rows.RefuseFile(DataCheck.Columns, rows.Layout.At(
                Pair.Name, null, $"These are the onsets of {Listing.Of(pairs)}. Choose one, as with --where {choice}."));
        }

        foreach (var column in rows.Spare.Where(column => column.Values.Count > 1))
        {
            CheckSpare(rows, column);
        }
    }

    private static void CheckSpare(RowSet<OnsetRow> rows, SpareColumn column)
    {
        var hasCounts = rows.Layout.Columns.ContainsKey(Events);
        var total = column.Values.FirstOrDefault(value => Vocabulary.WordsOf(value).Overlaps(Vocabulary.Total));
        if (hasCounts && total is not null)
        {
            rows.Concerns.Warn(DataCheck.Totals, column.Problem(
                $"{Text.Quote(total)} may be the sum of other rows, whose events would then count twice. "
                + $"Leave it out with --where {Text.Quote($"{column.Header}!={total}")}."));
        }
        else if (column.Numbers is null && column.Words.Overlaps(Vocabulary.Subject))
        {
            rows.Concerns.Warn(DataCheck.Columns, column.Problem(
                $"The rows of {Listing.Of(column.Values)} are scanned together. "
                + "If they should not be, choose one with --where."));
        }
        else if (!hasCounts && !rows.Layout.Header.IsMapped(Events) && CouldBeCounts(rows, column))
        {
            rows.Concerns.Warn(DataCheck.Columns, column.Problem(
                "Each row is taken as one case. "
                + $"If this column counts the events, give {Collisions.Mapping($"events={column.Header}")}."));
        }
    }

    /// <summary>A table by day has as many rows for one day as for another, which a list of cases seldom does.</summary>
    private static bool CouldBeCounts(RowSet<OnsetRow> rows, SpareColumn column) =>
        column.Numbers?.All(decimal.IsInteger) == true
        && !column.Words.Overlaps(["id", "case", "person", "patient", "age", "dose"])
        && rows.Rows.CountBy(row => row.Value?.Day ?? 0).DistinctBy(day => day.Value).Count() == 1;
}
