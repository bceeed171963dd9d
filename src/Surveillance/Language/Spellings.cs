using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>Matches a name that was typed with the same name as a journal sets it.</summary>
public static partial class Spellings
{
    /// <summary>What spellings share that differ only in case, in their dashes or in their apostrophes.</summary>
    public static string Loose(string name) => Apostrophe().Replace(Dash().Replace(Name.Fold(name.Trim()), "-"), "'");

    /// <summary>The name that takes the fewest edits, unless even that changes most of it.</summary>
    public static string? Nearest(string name, IEnumerable<string> names)
    {
        var sought = Loose(name);
        var near =
            from other in names
            let loose = Loose(other)
            let edits = Edits(sought, loose)
            where 2 * edits <= Math.Max(sought.Length, loose.Length) || loose.StartsWith(sought, StringComparison.Ordinal)
                || sought.StartsWith(loose, StringComparison.Ordinal)
            orderby edits, loose
            select other;
        return near.FirstOrDefault(other => other.Length > 0);
    }

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string one, string other)
    {
        var edits = Enumerable.Range(0, other.Length + 1).ToArray();
        foreach (var letter in one)
        {
            var diagonal = edits[0]++;
            for (var index = 1; index <= other.Length; index++)
            {
                var replacing = diagonal + (letter == other[index - 1] ? 0 : 1);
                diagonal = edits[index];
                edits[index] = Math.Min(replacing, 1 + Math.Min(edits[index], edits[index - 1]));
            }
        }

        return edits[^1];
    }

    [GeneratedRegex(@"\s?[-\u2010-\u2015\u2212]\s?")]
    private static partial Regex Dash();

    [GeneratedRegex(@"[`\u00B4\u02BC\u2018\u2019\u2032]")]
    private static partial Regex Apostrophe();
}
