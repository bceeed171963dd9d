namespace Sequential.Cli;

internal static class SkippedRows
{
    /// <summary>
    /// Lists every one on standard error, whatever the output's format: a skipped row is a report that was not counted.
    /// </summary>
    public static void Print(IReadOnlyList<Problem> skipped, string file)
    {
        foreach (var problem in skipped)
        {
            Console.Error.WriteLine($"skipped: {Text.Printable(Outcomes.Describe(problem, file))}");
        }
    }
}
