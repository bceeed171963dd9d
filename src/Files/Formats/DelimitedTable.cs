using Sylvan.Data.Csv;

namespace Sequential.Files;

/// <summary>CSV and its relatives. A quote out of place refuses the file, because no row after it can be trusted.</summary>
internal sealed class DelimitedTable(TextFile file, char delimiter, CancellationToken cancellation) : Table
{
    public override char? Delimiter => delimiter;

    public override IEnumerable<TableRow> Rows()
    {
        using var text = file.Open();
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            MaxBufferSize = FileLimits.MaxRowLength,

            // The default, '#', would drop the rows of a study named "#1".
            Comment = '\uFFFE',
        };
        var line = 1L;
        using var csv = Parse(() => CsvDataReader.Create(text, options), line);
        var row = new TableRow();
        Func<bool> read = csv.Read;
        while (Parse(read, line))
        {
            cancellation.ThrowIfCancellationRequested();
            row.Start(line);
            line += Fill(row, csv);
            if (!row.IsBlank)
            {
                yield return row;
            }
        }
    }

    private static T Parse<T>(Func<T> step, long line)
    {
        try
        {
            return step();
        }
        catch (CsvRecordTooLargeException)
        {
            throw FileRefusedException.RowTooLong(line);
        }
        catch (CsvFormatException)
        {
            throw FileRefusedException.Invalid(
                "A quoted cell does not end with a quote and then a separator. "
                + "The file is cut short, or a quote inside the cell needs to be doubled.",
                line);
        }
    }

    /// <summary>Copies the current record, and says how many lines it takes.</summary>
    private int Fill(TableRow row, CsvDataReader csv)
    {
        var raw = csv.GetRawRecordSpan();
        file.Check(raw, row.Line);
        var lines = 1;
        for (int index = 0, offset = 0; index < csv.RowFieldCount; index++)
        {
            var cell = csv.GetFieldSpan(index);
            var quoted = offset < raw.Length && raw[offset] == '"';
            offset += cell.Length + 1 + (quoted ? 2 + cell.Count('"') : 0);
            if (quoted && cell.ContainsAny('\r', '\n'))
            {
                lines += cell.Count('\n') + cell.Count('\r') - cell.Count("\r\n");
                RefuseSwallowedRow(cell.ToString(), csv.RowFieldCount, index, row.Line);
            }
            else if (!quoted && cell.Trim() is ['"', .. var inner, '"'])
            {
                // The parser takes quotes after a space as part of the text.
                quoted = true;
                cell = inner;
            }

            row.Set(index, quoted ? CellKind.Quoted : CellKind.Text, cell);
        }

        return lines;
    }

    // Two stray quotes in one column, such as ditto marks, make valid CSV in which one cell holds the rows between them.
    private void RefuseSwallowedRow(string cell, int width, int index, long line)
    {
        var lines = cell.ReplaceLineEndings("\n").Split('\n');
        var last = lines[^1] + new string(delimiter, width - index - 1);
        var rows = lines[1..^1].Append(last).Select(text => text.Split(delimiter));
        if (rows.Any(cells => cells.Length == width && Numeral.LookLikeData(cells)))
        {
            throw FileRefusedException.Invalid("A quote on this line is closed only on a later row. Remove it.", line);
        }
    }
}
