namespace Sequential.Cli;

internal static class VerificationOutput
{
    private const int ProblemsShown = 50;

    /// <summary>Prints the verdict, and ends the command with exit code 1 if it found a fault.</summary>
    public static void Print(Verification result, Format format, bool compared)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
        }
        else
        {
            var lines = result.Ok ? Passed(result, compared) : Failed(result.Problems, result.ProblemCount);
            Console.WriteLine(string.Join('\n', lines.OfType<string>().Select(Text.Printable)));
        }

        if (!result.Ok)
        {
            throw new Failure(ExitCode.FaultFound, []);
        }
    }

    private static IEnumerable<string?> Failed(IReadOnlyList<Finding> problems, long count) =>
    [
        $"FAILED: {Wording.Count(count, "problem")}.",
        .. problems.Take(ProblemsShown).Select(problem => $"  {problem}"),
        count > ProblemsShown ? $"  ... and {count - ProblemsShown} more; --json lists up to 1,000." : null,
    ];

    private static IEnumerable<string?> Passed(Verification result, bool compared) =>
    [
        $"OK: {Wording.Count(result.Studies, "study", "studies")}, {Wording.Count(result.Events, "event")}, "
            + $"{Wording.Count(result.Reports, "report")}, {Wording.Count(result.Looks, "look")} and "
            + $"{Wording.Count(result.Signals, "signal")}, exported at {result.ExportedAt?.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC.",
        result.Study is { } study ? $"The export is of study {Text.Quote(study)} alone, and says nothing of any other." : null,
        result.Protocol is { } protocol ? $"The export is of protocol {Text.Quote(protocol)} and its studies alone." : null,
        result.Protocols > 0 ? $"It has every version of {Wording.Count(result.Protocols, "protocol")}." : null,
        "Every chain is whole, and every critical value and look follows from the designs and reports.",
        result.ReadModel ? "The lists of studies and signals agree with the logs." : null,
        compared
            ? $"This history extends what was kept: {Wording.Count(result.Anchors, "head")} found unchanged."
            : "A history rewritten as a whole would pass too. To rule that out, add --against with an older export.",
    ];
}
