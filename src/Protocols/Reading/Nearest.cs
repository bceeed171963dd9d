namespace Sequential.Protocols;

/// <summary>Finds the known name that someone most likely meant.</summary>
internal static class Nearest
{
    private const int LongestCompared = 64;

    /// <summary>The name with the fewest edits from the one that was typed. Null if there are no names.</summary>
    public static string? To(string typed, IEnumerable<string> known)
    {
        var letters = Letters(typed);
        return known.MinBy(name => Edits(letters, Letters(name)));
    }

    /// <summary>A sentence that names it, with a space before it. Empty if there are no names.</summary>
    public static string Hint(string typed, IEnumerable<string> known) =>
        To(typed, known) is { } name ? $" The nearest is {Text.Quote(name)}." : "";

    private static string Letters(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Take(LongestCompared).Select(char.ToLowerInvariant));

    /// <summary>Levenshtein's distance.</summary>
    private static int Edits(string from, string to)
    {
        var above = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var row = new int[above.Length];
            row[0] = above[0] + 1;
            for (var column = 1; column < row.Length; column++)
            {
                var replaced = above[column - 1] + (letter == to[column - 1] ? 0 : 1);
                row[column] = Math.Min(replaced, Math.Min(above[column], row[column - 1]) + 1);
            }

            above = row;
        }

        return above[^1];
    }
}
