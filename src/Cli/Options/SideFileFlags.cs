using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The columns, rows and sheet of a file that is given beside another, whose own are the plain flags.</summary>
/// <param name="prefix">As in <c>--rates-column</c>.</param>
/// <param name="file">What the help calls the file.</param>
internal sealed class SideFileFlags(string prefix, string file)
{
    private readonly Option<string[]> _column = Flags.Texts($"--{prefix}-column", "column=header", $"As --column, for {file}.");
    private readonly Option<string[]> _where = Flags.Texts($"--{prefix}-where", "column=value", $"As --where, for {file}.");
    private readonly Option<string?> _sheet = Flags.Text($"--{prefix}-sheet", "name", $"As --sheet, for {file}.");

    public static SideFileFlags Rates { get; } = new("rates", "the table of rates");

    public static SideFileFlags Studies { get; } = new("studies", "the studies file");

    public Option[] All => [_column, _where, _sheet];

    /// <summary>The other options say how this user saves files, so they hold for every file.</summary>
    public ReadOptions ReadOptions(ParseResult arguments) => arguments.ImportOptions().Read with
    {
        Columns = arguments.GetValue(_column) ?? [],
        Where = arguments.GetValue(_where) ?? [],
        Sheet = arguments.GetValue(_sheet),
    };
}
