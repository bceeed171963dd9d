namespace Sequential.Contracts;

/// <summary>The events expected without the product, for one unit of exposure.</summary>
public sealed record BaselineRate
{
    /// <summary>The stratum that has this rate; absent for reports that name no stratum.</summary>
    public string? Stratum { get; init; }

    /// <summary>Events per dose or per unit of person-time.</summary>
    public required decimal Rate { get; init; }
}
