namespace Sequential.Contracts;

/// <summary>The events expected without the product, for one unit of exposure.</summary>
public sealed record BaselineRate
{
    /// <summary>The stratum that has this rate; absent for reports that name no stratum.</summary>
    public string? Stratum { get; init; }

    /// <summary>Events in the study's rate unit, or without one, per dose or unit of person-time.</summary>
    public required decimal Rate { get; init; }
}
