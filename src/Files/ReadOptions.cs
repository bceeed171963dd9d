using System.Diagnostics.CodeAnalysis;

namespace Sequential.Files;

public enum DateOrder
{
    Dmy,
    Mdy,
}

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>What a file cannot say about itself. Each option is needed only when a refusal asks for it.</summary>
public sealed record ReadOptions
{
    /// <summary>Each is <c>observed=total_deaths</c>, or <c>site=</c> to read the file as if it had no such column.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public DateOrder? DateOrder { get; init; }

    [SuppressMessage("Naming", "CA1720", Justification = "It is named for its flag, and stored with uploads.")]
    public DecimalMark? Decimal { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>The encoding of a text file that has no byte-order mark, such as <c>windows-1250</c>.</summary>
    public string? Encoding { get; init; }
}
