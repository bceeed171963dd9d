namespace Sequential.Files;

/// <summary>Chooses a file's separator or a workbook's sheet: the one under which the wanted columns appear.</summary>
internal static class TableChoice
{
    public static Layout Of(IReadOnlyList<Table> tables, ColumnMap map) =>
        tables is [SheetTable, ..] ? OfSheets(tables.Cast<SheetTable>(), map) : OfText(tables, map);

    private static Layout OfText(IEnumerable<Table> tables, ColumnMap map)
    {
        List<Layout> layouts = [];
        FileRefusedException? fault = null;
        foreach (var table in tables)
        {
            try
            {
                if (Layout.Of(table, map) is { } layout && IsCandidate(layout, layouts))
                {
                    layouts.Add(layout);
                }
            }
            catch (FileRefusedException refused)
            {
                // Quotes that are right for one separator are wrong for the others.
                fault ??= refused;
            }

            if (layouts is [.., { Header.IsComplete: true }])
            {
                break;
            }
        }

        var hasHeader = layouts.Exists(layout => layout.Header.Matches > 0 || layout.Header.Width > 1);
        return fault is null || hasHeader ? Best(layouts) : throw fault;
    }

    // Any sentence has spaces, so they separate cells only under a header that shows it.
    private static bool IsCandidate(Layout layout, List<Layout> others) =>
        layout.Table.Delimiter != ' '
        || layout.Header.IsComplete
        || (layout.Header.IsPlausible && others.TrueForAll(other => other.Header.Width == 1));

    private static Layout OfSheets(IEnumerable<SheetTable> sheets, ColumnMap map)
    {
        List<Layout> layouts = [.. sheets.Select(sheet => Layout.Of(sheet, map)).OfType<Layout>()];
        List<string> names = [.. from layout in layouts where layout.Header.IsPlausible select ((SheetTable)layout.Table).Name];
        return names.Count > 1
            ? throw FileRefusedException.Invalid($"Several sheets hold a table: {Listing.Of(names)}. Choose one with --sheet.")
            : Best(layouts);
    }

    private static Layout Best(List<Layout> layouts)
    {
        var best = layouts.MaxBy(layout => layout.Header.Rank) ?? throw FileRefusedException.Invalid("The file is empty.");
        if (best.Table.Delimiter == ' ' && best.Headers.Skip(1).Contains(""))
        {
            throw FileRefusedException.Invalid(
                $"The columns are lined up with spaces, so a blank cell could not be seen. {FileFormat.Remedy}",
                best.Header.Line);
        }

        if (!best.Header.IsComplete && best.Table is DelimitedTable && best.Header.IsOneQuotedRow)
        {
            throw FileRefusedException.Invalid(
                "Each line is one quoted cell, as when a spreadsheet opens a CSV file with the wrong separator and saves it. "
                + "Use the original file, or split the column in the spreadsheet with Text to Columns.",
                best.Header.Line);
        }

        if (best.Header.Problems() is [_, ..] problems)
        {
            throw FileRefusedException.Invalid(problems);
        }

        if (best.StrayRow is { } line)
        {
            throw FileRefusedException.Invalid(
                $"This looks like a row of data, but the header is below it, on line {best.Header.Line}.", line);
        }

        return best;
    }
}
