namespace Sequential.Files;

/// <summary>One pass over the rows under a header: it sets notes aside, reshapes and filters the rest, and reads each.</summary>
internal sealed class RowPass<T>(RowSet<T> rows, RowCells cells, ColumnMap map, Func<RowCells, KeyedRow<T>> readRow)
    where T : class
{
    private readonly Layout _layout = rows.Layout;
    private readonly Joins _joins = new(rows.Layout);
    private readonly BlankLabels _labels = new(rows.Layout, rows.Filters);

    // After a guess the problems may be the guess's own, and the rest of the file may correct it.
    private bool IsHopeless => rows.IsOverLimit && !cells.Numbers.Mark.HasGuessed && !cells.Dates.Order.HasGuessed;

    public RowSet<T> Run()
    {
        var notes = new Notes(_layout);
        foreach (var row in _layout.Rows())
        {
            if (notes.TakeIfLike(row))
            {
                continue;
            }

            // What has data under it was no note.
            foreach (var held in notes.Release())
            {
                Read(held);
            }

            Read(row);
            if (IsHopeless)
            {
                break;
            }
        }

        foreach (var note in notes.Release())
        {
            rows.NoteLines.Add(note.Line);
            rows.Footnotes.Add(note.AsProse(_layout.Table.Delimiter));
        }

        return rows;
    }

    private void Read(TableRow row)
    {
        cells.Row = row;
        if (_layout.ShapeFault(row) is { } fault)
        {
            cells.Problems.Clear();
            cells.Problems.Add(new("", fault) { Line = row.Line });
            Keep(row, default);
            return;
        }

        if (_layout.Stacked is not [var first, ..])
        {
            ReadOne(row);
            return;
        }

        // Labels such as 0, 7 and 14 would pass for values.
        if (first.Parts.All(part => row[part.Index].SequenceEqual(part.Header)) && map.Match(row).Repeats(_layout.Header))
        {
            return;
        }

        for (var part = 0; part < first.Parts.Count; part++)
        {
            cells.ChoosePart(part);
            row.Set(_layout.LabelCell, CellKind.Quoted, first.Parts[part].Header);
            ReadOne(row);
        }
    }

    private void ReadOne(TableRow row)
    {
        cells.Problems.Clear();
        _labels.FillIn(row);
        _joins.AddTo(row);
        if (rows.Filters.Keeps(row))
        {
            Keep(row, readRow(cells));
        }
        else
        {
            // A second header must be noticed even where a filter would leave it out.
            IsPassedOver(row);
        }
    }

    private void Keep(TableRow row, KeyedRow<T> read)
    {
        if (cells.Problems.Count == 0 || rows.IsOverLimit || !IsPassedOver(row))
        {
            rows.Add(row, read, cells.Problems);
        }
    }

    /// <summary>Whether a row that is not data is a comment, or the header again, as in files that were joined.</summary>
    private bool IsPassedOver(TableRow row)
    {
        var isComment = _layout.Table.Delimiter == ' ' ? row[0] is "#" : row.Count == 1 && row[0] is ['#'] or ['#', ' ', ..];
        if (isComment)
        {
            return true;
        }

        // Most bad rows have a number somewhere, and this test is much the cheaper.
        if (_layout.Columns.Values.Any(column => Numeral.Parse(row[column.Cells[0]], DecimalMark.Point) is not null))
        {
            return false;
        }

        var header = map.Match(row);
        if (header.IsPlausible && !header.Repeats(_layout.Header))
        {
            throw FileRefusedException.Invalid(
                $"This is a second header, unlike the one on line {_layout.Header.Line}. Give each table its own file.",
                row.Line);
        }

        return header.IsPlausible;
    }
}
