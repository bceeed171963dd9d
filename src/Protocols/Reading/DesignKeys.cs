namespace Sequential.Protocols;

/// <summary>The keys under <c>design</c>, which are the columns of a studies file.</summary>
internal static class DesignKeys
{
    public static IReadOnlyList<Key> All { get; } = [];

    /// <summary>Those that may also stand at the top of a protocol.</summary>
    public static IReadOnlyList<Key> OfCycle { get; } = [];

    public static IReadOnlyList<Setting> ReadOfProtocol(Section top) => Read(top[Keys.Design]);

    public static IReadOnlyList<Setting> Read(Value? design) =>
        [.. design?.AsEntries().Select(entry => new Setting(entry.Key, CellOf(entry.Value), entry.Value.Place)) ?? []];

    /// <summary>A list or a mapping becomes what a cell of a studies file would hold.</summary>
    private static string CellOf(Value value) => value.IsMapping
        ? string.Join('\n', value.AsEntries().Select(entry => $"{entry.Key}={entry.Value.AsText()}"))
        : string.Join('\n', value.AsList().Select(item => item.AsText()));
}
