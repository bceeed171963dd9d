using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>A file that is given beside another has flags of its own, since the plain ones are the other file's.</summary>
public static partial class SideFiles
{
    /// <summary>Has a file's messages advise <c>--rates-column</c> in place of <c>--column</c>, and so on.</summary>
    /// <param name="read">What was read.</param>
    /// <param name="prefix">Such as "rates".</param>
    public static Outcome<ParsedFile<T>> WithFlagsOf<T>(this Outcome<ParsedFile<T>> read, string prefix)
    {
        if (read.IsRefused)
        {
            return read.Refusal with { Problems = Reword(read.Refusal.Problems) };
        }

        return read.Value with
        {
            Problems = Reword(read.Value.Problems),
            Warnings = [.. read.Value.Warnings.Select(warning => warning with { Message = Own(warning.Message) })],
        };

        List<Problem> Reword(IEnumerable<Problem> problems) =>
            [.. problems.Select(problem => problem with { Message = Own(problem.Message) })];

        string Own(string message) => FlagOfOneFile().Replace(message, $"--{prefix}-$1");
    }

    [GeneratedRegex(@"--(column|where|sheet)\b")]
    private static partial Regex FlagOfOneFile();
}
