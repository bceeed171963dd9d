namespace Sequential.Counting;

/// <summary>What a count did. Only <see cref="Explanation"/> says anything about one person.</summary>
public sealed record CountResult
{
    /// <summary>The layout that the tables were recognised as.</summary>
    public required string Layout { get; init; }

    public required long People { get; init; }

    public required int Studies { get; init; }

    public required int Periods { get; init; }

    /// <summary>The last day reported.</summary>
    public required DateOnly Through { get; init; }

    /// <summary>The rows in the list of cases.</summary>
    public required long Cases { get; init; }

    /// <summary>The findings of chart review that match a case.</summary>
    public required long Reviewed { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public IReadOnlyList<ExplanationLine>? Explanation { get; init; }
}

/// <summary>One sentence about a person's day. A sentence about no one day has no date.</summary>
public sealed record ExplanationLine(string? Date, string Text);
