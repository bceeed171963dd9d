namespace Sequential.Protocols;

/// <summary>
/// A value of a YAML file. A scalar is always text, so that <c>no</c>, <c>03</c> and <c>345.10</c> stay as they are.
/// </summary>
internal abstract record Node(long Line)
{
    /// <summary>How many values it holds, itself included.</summary>
    public abstract int Size { get; }

    /// <summary>How many lists and mappings lie inside one another, itself included.</summary>
    public abstract int Depth { get; }
}

internal sealed record ScalarNode(long Line, string Text) : Node(Line)
{
    public override int Size => 1;

    public override int Depth => 0;
}

internal sealed record ListNode(long Line, IReadOnlyList<Node> Items) : Node(Line)
{
    public override int Size { get; } = 1 + Items.Sum(item => item.Size);

    public override int Depth { get; } = 1 + Items.Select(item => item.Depth).DefaultIfEmpty().Max();
}

internal sealed record MappingNode(long Line, IReadOnlyList<MappingEntry> Entries) : Node(Line)
{
    public override int Size { get; } = 1 + Entries.Sum(entry => 1 + entry.Value.Size);

    public override int Depth { get; } = 1 + Entries.Select(entry => entry.Value.Depth).DefaultIfEmpty().Max();
}

internal sealed record MappingEntry(long Line, string Key, Node Value);
