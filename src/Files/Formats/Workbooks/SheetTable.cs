namespace Sequential.Files;

/// <summary>One sheet of a workbook, old or new.</summary>
internal abstract class SheetTable : Table
{
    public required string Name { get; init; }

    public required bool IsVisible { get; init; }

    /// <summary>The ranges that show one value across several cells. Known once every row has been read.</summary>
    public List<CellRange> MergedRanges { get; protected set; } = [];

    /// <summary>Known once every row has been read.</summary>
    public SavedFormulas Formulas { get; protected set; } = new();

    /// <summary>The sheet of this name, or without a name, all that are visible.</summary>
    public static List<SheetTable> Choose(List<SheetTable> sheets, string? name)
    {
        var wanted = sheets.FindAll(
            sheet => name is null ? sheet.IsVisible : name.Trim().Equals(sheet.Name.Trim(), StringComparison.OrdinalIgnoreCase));
        if (wanted.Count > 0)
        {
            return wanted;
        }

        var sought = name is null ? "visible sheet" : $"sheet named {Text.Quote(name)}";
        throw FileRefusedException.Invalid(
            $"The workbook has no {sought}. Give --sheet one of: {Listing.Of(sheets.Select(sheet => sheet.Name))}.");
    }
}
