using System.CommandLine;

namespace Sequential.Cli;

/// <summary>How to read a file, for <c>analyze</c> and for imports alike.</summary>
internal static class FileFlags
{
    public static readonly Option<bool> DryRun = Flags.Switch("--dry-run", "Show what would happen, and store nothing.");

    private static readonly Option<bool> SkipInvalid = Flags.Switch("--skip-invalid", "Use the good rows, and list the others.");
    private static readonly Option<bool> Cumulative = Flags.Switch("--cumulative", "The counts are running totals.");
    private static readonly Option<string?> Study = Flags.Text("--study", "name", "The study of a file without a study column.");
    private static readonly Option<string?> Period =
        Flags.Text("--period", "period", "The period of a file without a period column.");
    private static readonly Option<DateTimeOffset?> ExtractedAt =
        Flags.Time("--extracted-at", "The extraction time of rows that give none.");
    private static readonly Option<DateOrder?> DateOrder =
        Flags.Word<DateOrder>("--date-order", "Settles dates such as 03/04/2024.");
    private static readonly Option<DecimalMark?> Decimal =
        Flags.Word<DecimalMark>("--decimal", "Settles numbers such as 1,092.");
    private static readonly Option<string?> Sheet =
        Flags.Text("--sheet", "name", "The sheet of a workbook, or the file in a zip.");
    private static readonly Option<string?> Encoding =
        Flags.Text("--encoding", "name", "The encoding of a text file, such as windows-1250.");

    private static readonly Option<string[]> Column = Flags.Texts(
        "--column", "column=header",
        "Maps another header, as in observed=total_deaths. Joins or adds several, as in period=year+week or doses=first+second. "
        + "Turns columns into rows, as in 'observed=men|women'. Repeatable.");
    private static readonly Option<string[]> Where =
        Flags.Texts("--where", "column=value", "Reads only some rows, as in method=raw or site!=All. Repeatable.");
    private static readonly Option<bool> Strict = Flags.Switch("--strict", "Refuse on any warning. Use it in scheduled jobs.");
    private static readonly Option<DataCheck[]> Allow =
        Flags.WordList<DataCheck>("--allow", "check", "Overrules the check that a warning or a refusal names. Repeatable.");
    private static readonly Option<WeekCalendar?> Weeks =
        Flags.Word<WeekCalendar>("--weeks", "The calendar of periods that are weeks. [default: iso]");
    private static readonly Option<PeriodFormat?> PeriodFormat =
        Flags.Word<PeriodFormat>("--period-format", "Settles periods such as 12252023.", "format");

    private static readonly Option<bool> WholeExtraction =
        Flags.Switch("--whole-extraction", "A row that a site's extraction no longer has becomes zero.");
    private static readonly Option<string[]> Accept =
        Flags.Texts("--accept", "site", "Lets this site's extraction stand although it is flagged. Repeatable.");
    private static readonly Option<string?> Reason = Flags.Text("--reason", "text", "Why it is accepted, for the record.");

    public static Option[] OfReports =>
        [Cumulative, WholeExtraction, Accept, Reason, Study, Period, ExtractedAt, Weeks, PeriodFormat];

    /// <summary>Those that a message about a table of rates may advise, beside its own.</summary>
    public static Option[] OfAnyFile => [Decimal, Encoding, Allow];

    public static Option[] OfReading => [Column, Where, DateOrder, Decimal, Sheet, Encoding];

    public static Option[] OfChecks => [Strict, Allow, SkipInvalid];

    public static Argument<string> File(string name, string holds) =>
        new(name) { Description = $"{holds}: CSV, Excel, Parquet or JSON, zipped or not. - is standard input." };

    /// <summary>One file or, under a protocol, any number of files and folders.</summary>
    public static Argument<string[]> Files(string name, string holds) => new(name)
    {
        Description = $"{File(name, holds).Description} With --protocol, several files or folders.",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>The one file that a command takes without a protocol.</summary>
    public static string Only(string[] paths) => paths is [var path]
        ? path
        : throw Failure.Refused($"{Text.Quote(paths[1])} is a second file or an unknown option. Several files need --protocol.");

    public static void AddFileFlags(this Command command, bool reports)
    {
        foreach (var option in (Option[])[.. reports ? OfReports : [], .. OfReading, .. OfChecks])
        {
            command.Add(option);
        }
    }

    public static ImportOptions ImportOptions(this ParseResult arguments) => new()
    {
        DryRun = arguments.GetValue(DryRun),
        SkipInvalid = arguments.GetValue(SkipInvalid),
        Strict = arguments.GetValue(Strict),
        Accepted = AcceptanceOf(arguments),
        Study = arguments.GetValue(Study),
        ExtractedAt = arguments.GetValue(ExtractedAt),
        Read = new()
        {
            Columns = arguments.GetValue(Column) ?? [],
            Where = arguments.GetValue(Where) ?? [],
            Allow = arguments.GetValue(Allow) ?? [],
            Cumulative = arguments.GetValue(Cumulative),
            Period = arguments.GetValue(Period),
            WholeExtraction = arguments.GetValue(WholeExtraction),
            Weeks = arguments.GetValue(Weeks),
            PeriodFormat = arguments.GetValue(PeriodFormat),
            DateOrder = arguments.GetValue(DateOrder),
            Decimal = arguments.GetValue(Decimal),
            Sheet = arguments.GetValue(Sheet),
            Encoding = arguments.GetValue(Encoding),
        },
    };

    private static Acceptance? AcceptanceOf(ParseResult arguments) =>
        (arguments.GetValue(Accept), arguments.GetValue(Reason)) switch
        {
            (null or [], null) => null,
            ([_, ..] sites, { } reason) when !string.IsNullOrWhiteSpace(reason) => new(sites, reason.Trim()),
            _ => throw Failure.Refused("Give --accept with a site, and --reason with why its extraction is right."),
        };
}
