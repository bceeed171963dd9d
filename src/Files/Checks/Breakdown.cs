namespace Sequential.Files;

/// <summary>A way in which rows divide a whole.</summary>
/// <param name="Field">The field that names the parts.</param>
/// <param name="LabelOf">A row's part, as written. Empty if it is blank.</param>
/// <param name="KeyOf">The same, without case.</param>
/// <param name="GroupOf">What a total would share with its parts.</param>
internal sealed record Breakdown(
    string Field, Func<RowKey, string> LabelOf, Func<RowKey, string> KeyOf, Func<RowKey, RowKey> GroupOf)
{
    public static Breakdown ByStudy { get; } = Of("study", key => key.Study, _ => default);

    public static Breakdown BySite { get; } = Of("site", key => key.Site, key => new(key.Study, Period: key.Period));

    public static Breakdown ByStratum { get; } = Of("stratum", key => key.Stratum, key => key with { Stratum = null });

    public static Breakdown ByPeriod { get; } =
        new("period", key => key.Period ?? "", key => key.Period ?? "", key => key with { Period = null });

    private static Breakdown Of(string field, Func<RowKey, Name?> name, Func<RowKey, RowKey> group) =>
        new(field, key => name(key)?.Spelling ?? "", key => name(key)?.Key ?? "", group);
}
