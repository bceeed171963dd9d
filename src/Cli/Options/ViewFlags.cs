using System.CommandLine;

namespace Sequential.Cli;

/// <summary>What a table has a row for.</summary>
internal enum Rows
{
    Look,
    Study,
    Stratum,
    Site,
}

/// <summary>How much of a study to show.</summary>
/// <param name="Format">For people, or for programs.</param>
/// <param name="AllLooks">Whether people see every look, and not only those that matter.</param>
/// <param name="By">Asks for one table alone.</param>
internal sealed record View(Format Format, bool AllLooks = false, Rows? By = null);

internal static class ViewFlags
{
    public static readonly Option<double[]> Rrs =
        Flags.Numbers("--rr", "rr", "Also give a running study's chance of a signal at these relative risks.");

    private static readonly Option<bool> Looks = Flags.Switch("--looks", "Show every look of every study.");

    private static readonly Option<Rows?> By =
        Flags.Word<Rows>("--by", "Print one table, with a row for each look, study, stratum or site. [with --csv: look]", "rows");

    public static Option[] All => [Looks, By];

    public static void AddView(this Command command)
    {
        command.Add(Looks);
        command.Add(By);
    }

    public static View View(this ParseResult arguments) =>
        new(arguments.Format(), arguments.GetValue(Looks), arguments.GetValue(By));
}
