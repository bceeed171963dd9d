namespace Sequential.Files;

/// <summary>A row's line, from 1, and the text of its cells.</summary>
public sealed record PlainRow(long Line, string[] Cells);

/// <summary>Gives the cells of a file of any format as text, for a caller that has its own rules for them.</summary>
public static class PlainTable
{
    /// <summary>Passes on the header and then each row under it, all as wide as the header.</summary>
    /// <param name="stream">A seekable stream, which stays open.</param>
    /// <param name="isWanted">Whether a cell names a column. The header is the early row with the most such cells.</param>
    /// <param name="take">Takes each row.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <returns>Why the file cannot be read, or null.</returns>
    public static Refusal? Read(Stream stream, Func<string, bool> isWanted, Action<PlainRow> take, CancellationToken cancellation)
    {
        try
        {
            if (stream.Length > FileLimits.MaxBytes)
            {
                return Refusal.TooLarge("", $"The file is larger than {FileLimits.MaxBytes >> 20} MiB.");
            }

            using var file = OpenFile.Of(stream, new(), cancellation);
            var (table, header) = Choose(file.Tables, isWanted);
            var wanted = Enumerable.Range(0, header.Cells.Length).Where(cell => isWanted(header.Cells[cell])).ToHashSet();
            table.Use(Enumerable.Range(0, header.Cells.Length).ToHashSet());
            take(header);
            foreach (var row in table.Rows().Where(row => row.Line > header.Line))
            {
                take(Fit(row, header.Cells.Length, mayBeShorter: table.Delimiter is null));
            }

            var merged = MergedCells.In(table, header.Line, wanted).FirstOrDefault();
            return merged.Range is null ? null : Refusal.Invalid([MergedCells.Problem(merged.Range, header.Cells[merged.Cell])]);
        }
        catch (FileRefusedException refused)
        {
            return refused.Refusal;
        }
    }

    /// <summary>What the spellings of a header share, such as <c>Birth Date</c> and <c>birth_date</c>.</summary>
    public static string KeyOf(string header) => Field.KeyOf(header);

    /// <summary>
    /// Reads a day, a month or a year that is spelt in any usual way. Both readings agree unless the year is last.
    /// </summary>
    public static (Period? DayFirst, Period? MonthFirst) ReadDate(string text)
    {
        var (dayFirst, monthFirst, _) = DateSpelling.YearLast(text);
        if ((dayFirst ?? monthFirst) is not null)
        {
            return (dayFirst, monthFirst);
        }

        var plain = DateSpelling.Plain(text) ?? DateSpelling.Of(text);
        return (plain, plain);
    }

    private static (Table Table, PlainRow Header) Choose(IReadOnlyList<Table> tables, Func<string, bool> isWanted)
    {
        List<(Table Table, PlainRow Header, int Wanted)> headers = [];
        FileRefusedException? fault = null;
        foreach (var table in tables)
        {
            try
            {
                foreach (var row in table.Rows().Take(FileLimits.HeaderSearchRows))
                {
                    var cells = row.Texts();
                    headers.Add((table, new(row.Line, cells), cells.Count(isWanted)));
                }
            }
            catch (FileRefusedException refused)
            {
                // Quotes that are right for one separator are wrong for the others.
                fault ??= refused;
            }
        }

        if (headers.Count == 0)
        {
            throw fault ?? FileRefusedException.Invalid("The file is empty.");
        }

        var best = headers.MaxBy(header => header.Wanted);
        if (best is { Table: SheetTable, Wanted: > 0 }
            && headers.Exists(other => other.Table != best.Table && other.Wanted == best.Wanted))
        {
            throw FileRefusedException.Invalid("Several sheets hold such a table. Give each its own file.");
        }

        return (best.Table, best.Header);
    }

    private static PlainRow Fit(TableRow row, int width, bool mayBeShorter)
    {
        if (row.Fault is not null || row.FilledWidth() > width || (row.Count < width && !mayBeShorter))
        {
            throw FileRefusedException.Invalid("The row cannot be split into as many cells as the header has.", row.Line);
        }

        return new(row.Line, [.. Enumerable.Range(0, width).Select(index => row[index].ToString())]);
    }
}
