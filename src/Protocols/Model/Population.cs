namespace Sequential.Protocols;

/// <summary>Who is counted, and in which strata.</summary>
/// <param name="Ages">The lower bound of each age group, in rising order. Empty if age is no stratum.</param>
/// <param name="Strata">The parts of a stratum's name: age, sex, or any column of the people.</param>
/// <param name="EnrolledBefore">The days for which someone must have been enrolled.</param>
/// <param name="EnrolmentGap">The most days between two spells that are merged.</param>
public sealed record Population(IReadOnlyList<AgeBound> Ages, IReadOnlyList<string> Strata, int EnrolledBefore, int EnrolmentGap);

/// <summary>An age in completed months, and whether it was written in months, as <c>6m</c> is.</summary>
public sealed record AgeBound(int Months, bool InMonths)
{
    public override string ToString() => InMonths ? FormattableString.Invariant($"{Months}m") : FormattableString.Invariant($"{Months / 12}");
}
