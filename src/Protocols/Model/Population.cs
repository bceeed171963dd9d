using static System.FormattableString;

namespace Sequential.Protocols;

/// <summary>Who is counted, and in which strata.</summary>
/// <param name="Ages">The lower bound of each age group, in rising order. Empty if age is no stratum.</param>
/// <param name="Strata">The parts of a stratum's name: age, sex, or any column of the people.</param>
/// <param name="EnrolledBefore">The days for which someone must have been enrolled.</param>
/// <param name="EnrolmentGap">The most days between two spells that are merged.</param>
public sealed record Population(IReadOnlyList<AgeBound> Ages, IReadOnlyList<string> Strata, int EnrolledBefore, int EnrolmentGap)
{
    /// <summary>The name of each age group, such as <c>6m-23m</c>, <c>19-64</c> and <c>65+</c>.</summary>
    public IReadOnlyList<string> AgeGroups =>
        [.. Ages.Select((from, index) => AgeGroup(from, Ages.ElementAtOrDefault(index + 1)))];

    private static string AgeGroup(AgeBound from, AgeBound? until)
    {
        if (until is null)
        {
            return $"{from}+";
        }

        return from.InMonths || until.InMonths
            ? Invariant($"{from.Months}m-{until.Months - 1}m")
            : Invariant($"{from}-{(until.Months / 12) - 1}");
    }
}

/// <summary>An age in completed months, and whether it was written in months, as <c>6m</c> is.</summary>
public sealed record AgeBound(int Months, bool InMonths)
{
    public override string ToString() => InMonths ? Invariant($"{Months}m") : Invariant($"{Months / 12}");
}
