namespace Sequential.Files;

/// <summary>A row of a table of baseline rates. It is for the study or the outcome that it names, or else for all.</summary>
public sealed record PublishedRate(BaselineRate Rate, string? Unit)
{
    /// <summary>The unit of a rate that was worked out from its events, unless its study has another.</summary>
    public static RateUnit CountedUnit { get; } = new(100_000, Denominator.PersonYears);

    /// <summary>The events, where the table gives those and not the rate.</summary>
    public long? Events { get; init; }

    /// <summary>The person-time in which they happened.</summary>
    public decimal? PersonDays { get; init; }

    /// <summary>What the table's header or title says of the unit.</summary>
    public UnitHeading? Heading { get; init; }

    /// <summary>Why the rate is 0, as in "is suppressed". No study takes it, which matters only if a report needs it.</summary>
    public string? Fault { get; init; }

    internal static decimal RateOf(long events, decimal personDays, RateUnit unit) =>
        Math.Round(events * unit.Per * unit.Days / personDays, 15);

    /// <summary>A rate that was counted is put into the unit. One that was printed is taken as it is.</summary>
    internal BaselineRate In(RateUnit? unit) => this is { Events: { } events, PersonDays: { } days, Fault: null }
        ? Rate with { Rate = RateOf(events, days, unit ?? CountedUnit) }
        : Rate;
}
