using System.Globalization;

namespace Sequential.Protocols;

/// <summary>Reads <c>population</c>.</summary>
internal static class PopulationReading
{
    private const string Age = "age";
    private const int DefaultEnrolledBefore = 365;
    private const int DefaultEnrolmentGap = 45;
    private const int OldestInMonths = 150 * 12;

    public static Population Read(Value? value)
    {
        var section = value?.AsSection(Keys.OfPopulation);
        var ages = ReadAges(section?[Keys.Ages]);
        var strata = section?[Keys.Strata]?.AsNames() ?? (ages.Count > 0 ? [Age] : []);
        if (section?[Keys.Ages] is null && strata.Contains(Age))
        {
            section?[Keys.Strata]?.Refuse("To have age as a stratum, give the groups' lower bounds, as in ages: [0, 19, 65].");
        }

        return new(
            ages,
            strata,
            section?[Keys.EnrolledBefore]?.AsDays() ?? DefaultEnrolledBefore,
            section?[Keys.EnrolmentGap]?.AsDays() ?? DefaultEnrolmentGap);
    }

    private static List<AgeBound> ReadAges(Value? value)
    {
        List<AgeBound> ages = [];
        foreach (var item in value?.AsList() ?? [])
        {
            if (item.As(ParseAge, "Must be an age in years, such as 65, or in months, such as 6m.") is not { } age)
            {
                continue;
            }

            if (ages.Count > 0 && age.Months <= ages[^1].Months)
            {
                item.Refuse($"The ages must rise, but {age} follows {ages[^1]}.");
            }

            ages.Add(age);
        }

        return ages;
    }

    private static AgeBound? ParseAge(string text)
    {
        var inMonths = text.EndsWith('m');
        if (!short.TryParse(inMonths ? text[..^1] : text, NumberStyles.None, CultureInfo.InvariantCulture, out var number))
        {
            return null;
        }

        var months = inMonths ? number : number * 12;
        return months <= OldestInMonths ? new(months, inMonths) : null;
    }
}
