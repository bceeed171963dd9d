using System.CommandLine;

namespace Sequential.Cli;

/// <summary>What a table has a row for.</summary>
internal enum Rows
{
    Look,
    Study,
    Stratum,
    Site,

    /// <summary>Each value of one part of the strata, such as each age group.</summary>
    Subgroup,
}

/// <summary>How much of a study to show.</summary>
/// <param name="Format">For people, or for programs.</param>
/// <param name="AllLooks">Whether people see every look, and not only those that matter.</param>
/// <param name="By">Asks for one table alone.</param>
internal sealed record View(Format Format, bool AllLooks = false, Rows? By = null)
{
    /// <summary>The part of the strata that <see cref="Rows.Subgroup"/> is by.</summary>
    public string? Part { get; init; }
}

internal static class ViewFlags
{
    public static readonly Option<double[]> Rrs =
        Flags.Numbers("--rr", "rr", "Also give a running study's chance of a signal at these relative risks.");

    private static readonly Option<bool> Looks = Flags.Switch("--looks", "Show every look of every study.");

    private static readonly Option<string?> By = Flags.Text(
        "--by", "rows",
        "Print one table, with a row for each look, study, stratum or site, or by a part of the strata, such as age. "
        + "[with --csv: look]");

    public static Option[] All => [Looks, By];

    public static void AddView(this Command command)
    {
        command.Add(Looks);
        command.Add(By);
    }

    public static View View(this ParseResult arguments)
    {
        var view = new View(arguments.Format(), arguments.GetValue(Looks));
        if (arguments.GetValue(By) is not { } by)
        {
            return view;
        }

        return Words.Parse<Rows>(by) is { } rows and not Rows.Subgroup
            ? view with { By = rows }
            : view with { By = Rows.Subgroup, Part = by.Trim() };
    }
}
