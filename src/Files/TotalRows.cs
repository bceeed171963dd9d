namespace Sequential.Files;

/// <summary>Finds rows of totals, which would count events twice, or register a study that cannot be deleted.</summary>
internal static class TotalRows
{
    // Not "all", which is also acute lymphoblastic leukaemia.
    private static readonly HashSet<string> Labels = ["total", "totals", "subtotal", "grand total", "all sites", "all ages"];

    // Each name that can be a label, and the key that a total would share with its parts.
    private static readonly (string Field, Func<RowKey, Name?> Name, Func<RowKey, RowKey> Group)[] Breakdowns =
    [
        ("study", key => key.Period is null ? key.Study : null, _ => default),
        ("site", key => key.Site, key => new(key.Study, Period: key.Period)),
        ("stratum", key => key.Stratum, key => key with { Stratum = null }),
    ];

    /// <summary>A total with no parts beside it is the only report of its events, and is kept.</summary>
    public static IEnumerable<Problem> Find(IReadOnlyDictionary<RowKey, int> lines, Layout layout)
    {
        foreach (var (field, name, group) in Breakdowns)
        {
            var totals = lines.Keys.Where(key => name(key) is { } label && Labels.Contains(label.Key)).ToHashSet();
            if (totals.Count == 0)
            {
                continue;
            }

            var parts = lines.Keys.Where(key => !totals.Contains(key)).Select(group).ToHashSet();
            var column = layout.Columns.Values.First(column => column.Field.Name == field).Header;
            foreach (var key in totals.Where(key => parts.Contains(group(key))))
            {
                var message = $"'{name(key)}' looks like the sum of other rows. Remove the row, or if it is no sum, rename it.";
                yield return new(field, message) { Line = lines[key], Column = column };
            }
        }
    }
}
