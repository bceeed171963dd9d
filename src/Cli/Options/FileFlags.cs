using System.CommandLine;

namespace Sequential.Cli;

/// <summary>How to read a file, for <c>analyze</c> and for imports alike.</summary>
internal static class FileFlags
{
    public static readonly Option<bool> DryRun = Flags.Switch("--dry-run", "Show what would happen, and store nothing.");

    private static readonly Option<bool> SkipInvalid = Flags.Switch("--skip-invalid", "Use the good rows, and list the others.");
    private static readonly Option<bool> Cumulative = Flags.Switch("--cumulative", "The counts are running totals.");
    private static readonly Option<string?> Study = Flags.Text("--study", "name", "The study of a file without a study column.");
    private static readonly Option<DateTimeOffset?> ExtractedAt =
        Flags.Time("--extracted-at", "The extraction time of rows that give none.");
    private static readonly Option<DateOrder?> DateOrder =
        Flags.Word<DateOrder>("--date-order", "Settles dates such as 03/04/2024.");
    private static readonly Option<DecimalMark?> Decimal =
        Flags.Word<DecimalMark>("--decimal", "Settles numbers such as 1,092.");
    private static readonly Option<string?> Sheet = Flags.Text("--sheet", "name", "The sheet of a workbook.");
    private static readonly Option<string?> Encoding =
        Flags.Text("--encoding", "name", "The encoding of a text file, such as windows-1250.");

    private static readonly Option<string[]> Column = new("--column")
    {
        HelpName = "column=header",
        Description = "Maps another header, as in observed=total_deaths. Repeatable.",
    };

    public static Argument<string> File(string name, string holds) =>
        new(name) { Description = $"{holds}: CSV, TSV, xlsx or JSON Lines. - is standard input." };

    public static void AddFileFlags(this Command command, bool reports)
    {
        Option[] ofReports = reports ? [Cumulative, Study, ExtractedAt] : [];
        foreach (var option in (Option[])[.. ofReports, Column, SkipInvalid, DateOrder, Decimal, Sheet, Encoding])
        {
            command.Add(option);
        }
    }

    public static ImportOptions ImportOptions(this ParseResult arguments) => new()
    {
        DryRun = arguments.GetValue(DryRun),
        SkipInvalid = arguments.GetValue(SkipInvalid),
        Cumulative = arguments.GetValue(Cumulative),
        Study = arguments.GetValue(Study),
        ExtractedAt = arguments.GetValue(ExtractedAt),
        Read = new()
        {
            Columns = arguments.GetValue(Column) ?? [],
            DateOrder = arguments.GetValue(DateOrder),
            Decimal = arguments.GetValue(Decimal),
            Sheet = arguments.GetValue(Sheet),
            Encoding = arguments.GetValue(Encoding),
        },
    };
}
