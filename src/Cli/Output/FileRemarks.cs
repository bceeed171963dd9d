namespace Sequential.Cli;

/// <summary>What the reading of a file leaves to be said. It goes to standard error, whatever the output's format.</summary>
internal sealed record FileRemarks(IEnumerable<string> Notes, IReadOnlyList<Problem> Skipped, IReadOnlyList<Warning> Warnings)
{
    private const int WarningsShown = 50;

    public static FileRemarks Of(ImportedReports result) => new(result.NotesInWords(), result.Skipped, result.Warnings);

    public static FileRemarks Of(ImportedStudies result) => new(result.PassedOver.InWords(), result.Skipped, result.Warnings);

    /// <summary>Every skipped row is listed, since each is a report that was not counted.</summary>
    public void Print(string? file)
    {
        // One of each kind comes first, so that many of one cannot hide another.
        var warnings = Warnings.GroupBy(warning => warning.Check).SelectMany(kind => kind.Index()).OrderBy(one => one.Index);
        Print("note", Notes.Select(note => new Problem("", note)), file);
        Print("skipped", Skipped, file);
        Print("warning", warnings.Take(WarningsShown).Select(one => Concerns.ToProblem(one.Item)), file);
        if (Warnings.Count > WarningsShown)
        {
            Console.Error.WriteLine($"warning: ... and {Warnings.Count - WarningsShown:N0} more.");
        }
    }

    private static void Print(string kind, IEnumerable<Problem> remarks, string? file)
    {
        foreach (var remark in remarks)
        {
            Console.Error.WriteLine($"{kind}: {Text.Printable(Outcomes.Describe(remark, file))}");
        }
    }
}
