using System.Globalization;
using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>What a report's expected count is worked out from, where that is not its exposed.</summary>
[JsonConverter(typeof(WordConverter<Measure>))]
public enum Measure
{
    /// <summary>An expected count of its own, before completeness.</summary>
    Expected,
    Doses,
    PersonDays,
    PersonYears,
}

/// <summary>What a rate is a rate of. A month is a twelfth of a year of 365.25 days.</summary>
public enum Denominator
{
    Doses,
    PersonDays,
    PersonWeeks,
    PersonMonths,
    PersonYears,
}

/// <summary>The unit of baseline rates as they are published: so many doses, or so much person-time.</summary>
public sealed record RateUnit(decimal Per, Denominator Of)
{
    public const string Fault =
        "Must be a unit such as 'per 100000 person-years', 'per 1000 person-days' or 'per million doses'.";

    public const decimal DaysInYear = 365.25m;

    public bool IsPerDose => Of == Denominator.Doses;

    /// <summary>The days in one of its denominator, if that is person-time.</summary>
    public decimal Days => Of switch
    {
        Denominator.PersonWeeks => 7,
        Denominator.PersonMonths => DaysInYear / 12,
        Denominator.PersonYears => DaysInYear,
        _ => 1,
    };

    /// <summary>The first release that can read it.</summary>
    internal int Level => Of is Denominator.PersonWeeks or Denominator.PersonMonths ? Release.Third : Release.Second;

    public static RateUnit? Parse(string? text) => text is { Length: < 100 } ? UnitSpelling.Parse(text) : null;

    /// <summary>The one spelling that is stored and shown.</summary>
    public override string ToString() =>
        Per == 1 ? $"per {Of.Word()[..^1]}" : string.Create(CultureInfo.InvariantCulture, $"per {Per} {Of.Word()}");
}
