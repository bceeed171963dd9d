using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>Reads a stratum's name by its parts, and finds strata by patterns.</summary>
public static class StratumNames
{
    /// <summary>The parts of strata that a file joined from the columns under this header, such as <c>age+sex</c>.</summary>
    /// <returns>Null if they are not several, or cannot serve as names.</returns>
    public static StratumParts? PartsOfHeader(string? header) =>
        header?.Split('+', StringSplitOptions.TrimEntries) is [_, _, ..] names && SupplementCheck.AreFit(names)
            ? new(names, "/")
            : null;

    /// <summary>One part's value in a stratum. A stratum that cannot be split is left whole, as a group of its own.</summary>
    /// <returns>Null if that value is blank.</returns>
    internal static Name? ValueOf(this StratumParts parts, int index, Name? stratum)
    {
        if (stratum is null || Split(parts, stratum.Spelling) is not { } values)
        {
            return stratum;
        }

        return Name.TryParse(values[index], out var value, out _) ? value : null;
    }

    /// <summary>
    /// The strata that a pattern names. <c>*</c> stands for any text, and a space for whatever joins the parts.
    /// </summary>
    /// <remarks>A stratum's own name finds that stratum alone, even if it holds a star.</remarks>
    internal static List<Name> Matching(string pattern, StudyState state)
    {
        if (!Name.TryParse(pattern, out var name, out _))
        {
            return [];
        }

        if (state.Strata.TryGetValue(name, out var exact))
        {
            return [exact];
        }

        var expression = string.Join(".*", name.Key.Split('*').Select(Regex.Escape));
        var separator = state.Supplement.StratumParts?.Separator ?? " ";
        return [.. state.Strata.Where(stratum => Fits(stratum.Key) || Fits(WithSpaces(stratum.Key)))];

        string WithSpaces(string stratum) => stratum.Replace(separator, " ", StringComparison.Ordinal);

        bool Fits(string stratum) => Regex.IsMatch(stratum, $@"\A{expression}\z", RegexOptions.NonBacktracking);
    }

    private static string[]? Split(StratumParts parts, string stratum)
    {
        var pieces = stratum.Split(parts.Separator);
        var surplus = pieces.Length - parts.Names.Count;
        if (surplus == 0)
        {
            return pieces;
        }

        if (surplus < 0 || PartThatMayHoldSeparator(parts) is not { } wide)
        {
            return null;
        }

        var end = wide + surplus + 1;
        return [.. pieces[..wide], string.Join(parts.Separator, pieces[wide..end]), .. pieces[end..]];
    }

    /// <summary>
    /// A sex is one word, and so is an age group wherever another part could be several. Null if that does not settle it.
    /// </summary>
    private static int? PartThatMayHoldSeparator(StratumParts parts)
    {
        var candidates = parts.Names.Index().Where(part => !IsNamed(part.Item, "sex")).ToList();
        if (candidates.Count > 1)
        {
            candidates.RemoveAll(part => IsNamed(part.Item, "age"));
        }

        return candidates is [var only] ? only.Index : null;

        static bool IsNamed(string part, string name) => part.Equals(name, StringComparison.OrdinalIgnoreCase);
    }
}
