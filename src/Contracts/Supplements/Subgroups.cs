namespace Sequential.Contracts;

/// <summary>What the names of a study's strata are made of, such as an age and a sex in <c>12-29 M</c>.</summary>
/// <param name="Names">From 1 to 6 parts, in their order.</param>
/// <param name="Separator">What stands between them: a space or a slash.</param>
public sealed record StratumParts(IReadOnlyList<string> Names, string Separator = " ");

/// <summary>A study's counts by one part of its strata, summed over the other parts.</summary>
/// <param name="By">The part, such as <c>age</c>.</param>
/// <param name="Groups">One for each of its values.</param>
public sealed record Subgroups(string By, IReadOnlyList<PartFigures> Groups);
