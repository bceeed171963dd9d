namespace Sequential.Files;

/// <summary>How a kind of file may be printed with a column for each label, and recognised so without being told.</summary>
/// <param name="Value">What those columns hold.</param>
/// <param name="IsLabel">Whether a header is such a label, as an age band is.</param>
/// <param name="IsLong">Whether the fields that a header has make another layout of it.</param>
internal sealed record WideForm(Field Value, Func<string, bool> IsLabel, Func<Predicate<Field>, bool> IsLong);

/// <summary>
/// Turns columns into rows. Each stacked column gives a row of its own, which gains a cell that holds that column's header.
/// </summary>
internal static class Stacking
{
    /// <summary>The name of the cell that a row gains.</summary>
    public const string LabelHeader = "header";

    /// <summary>The cells to stack for each field: those that <c>--column</c> lists, or else those of the wide form.</summary>
    public static Dictionary<Field, int[]> Of(ColumnMap map, HeaderCells header, Dictionary<Field, Placement> found)
    {
        Dictionary<Field, int[]> stacks = [];
        foreach (var (field, names) in map.Mapped.Where(pair => !pair.Key.IsJoinable && !found.ContainsKey(pair.Key)))
        {
            if ((header.EachNamed(names, '|') ?? header.InRange(names)) is { } cells)
            {
                stacks[field] = cells;
            }
        }

        if (stacks.Count == 0 && map.Schema.Wide is { } wide && LabelsOf(wide, map, header, found) is [_, _, ..] labels)
        {
            stacks[wide.Value] = labels;
        }

        return stacks;
    }

    /// <summary>Places the stacks. Unless a field uses their labels already, those join the schema's field for them.</summary>
    public static void Add(Dictionary<Field, int[]> stacks, Dictionary<Field, Placement> found, Schema schema, int labelCell)
    {
        if (schema.Labels is { } labels && !found.Values.Any(placement => placement.Cells.Contains(labelCell)))
        {
            found[labels] = found.TryGetValue(labels, out var own)
                ? new([.. own.Cells, labelCell], Combination.Joined)
                : new([labelCell]);
        }

        foreach (var (field, cells) in stacks)
        {
            found[field] = new(cells, Combination.Stacked);
        }
    }

    /// <summary>Refuses stacks that do not line up, or beside which a count would be repeated in every new row.</summary>
    public static void Check(Layout layout)
    {
        if (layout.Stacked is not [var first, ..])
        {
            return;
        }

        if (layout.Stacked.FirstOrDefault(column => column.Cells.Length != first.Cells.Length) is { } uneven)
        {
            throw FileRefusedException.Invalid($"--column lists {first.Cells.Length} columns for {first.Field.Header} and "
                + $"{uneven.Cells.Length} for {uneven.Field.Header}. List them in pairs.");
        }

        // Several outcomes may share their doses or person-time. Nothing shares events.
        var areStudies = layout.Columns.Values
            .Any(column => column.Field.Name is "study" or "product" or "outcome" && column.Cells.Contains(layout.LabelCell));
        var shared = layout.Columns.Values.FirstOrDefault(column => column.Combination != Combination.Stacked
            && column.Field.IsAddable && (column.Field.CountsEvents || !areStudies));
        if (shared is not null)
        {
            throw FileRefusedException.Invalid(
                $"Each column of {first.Field.Header} becomes a row, and all of those would repeat {Text.Quote(shared.Header)}. "
                + $"List as many columns for {shared.Field.Header}"
                + (shared.Field.CountsEvents ? "" : $", or make each a study with --column study={LabelHeader}")
                + $", or add them up, as in --column {first.Field.Header}=A+B.");
        }
    }

    private static int[] LabelsOf(WideForm wide, ColumnMap map, HeaderCells header, Dictionary<Field, Placement> found)
    {
        if (found.ContainsKey(wide.Value) || map.Mapped.ContainsKey(wide.Value) || wide.IsLong(found.ContainsKey))
        {
            return [];
        }

        var free = Enumerable.Range(0, header.Texts.Length).Except(found.Values.SelectMany(placement => placement.Cells));
        var labels = free.Where(cell => wide.IsLabel(header.Texts[cell])).ToArray();

        // A row of data may hold labels too, but also numbers that are none.
        var isData = free.Except(labels).Any(cell => Numeral.IsNumber(header.Texts[cell]));
        return isData ? [] : labels;
    }
}
