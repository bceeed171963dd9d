namespace Sequential.Contracts;

/// <summary>How far the investigation of a signal has come.</summary>
public enum ReviewStatus
{
    /// <summary>Being investigated.</summary>
    UnderReview,

    /// <summary>The excess risk was confirmed.</summary>
    Confirmed,

    /// <summary>The signal was explained by something other than the product.</summary>
    Refuted,
}

/// <summary>An analyst's follow-up of a signal. It never changes the signal itself.</summary>
public sealed record Review
{
    /// <summary>The finding so far.</summary>
    public required ReviewStatus Status { get; init; }

    /// <summary>What was found, in up to 4,000 characters.</summary>
    public string? Note { get; init; }
}
