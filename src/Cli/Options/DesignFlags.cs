using System.CommandLine;
using Sequential.Contracts;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>A design, as every command takes it.</summary>
internal static class DesignFlags
{
    public static readonly DesignFlag Limit =
        Real("--limit", "T", "When surveillance ends, in expected events (binomial: in total events).", "-T");

    public static readonly DesignFlag MinEvents =
        Whole("--min-events", "M", "The fewest events that can signal. [default: 4]", "-M");

    public static readonly DesignFlag Delay =
        Real("--delay", "D", "When testing starts, in the limit's units. [default: 0]", "-D");

    private static readonly DesignFlag Alpha = Real("--alpha", "alpha", "The chance of a false signal. [default: 0.05]");
    private static readonly DesignFlag NullRr = Real("--null-rr", "rr", "The relative risk under the null. [default: 1]");

    private static readonly DesignFlag Model = new(
        "--model", "poisson|binomial|conditional", "How events are counted. [default: poisson]", [],
        text => Words.Parse<Model>(text), _ => Words.Fault<Model>());

    private static readonly DesignFlag Boundary = new(
        "--boundary", "flat|spending", "One critical value, or alpha spending. [default: flat]", [],
        text => Words.Parse<Boundary>(text), _ => Words.Fault<Boundary>());

    private static readonly DesignFlag Rho =
        Real("--rho", "rho", "Spending: the exponent of the spending function. [default: 0.5]");

    private static readonly DesignFlag Ratio = Real("--ratio", "z", "Binomial: controls per case under the null.");

    private static readonly Option<double[]> GroupSizes =
        Flags.Numbers("--group-sizes", "size", "Planned looks: one size for all, or each in turn. [default: continuous]");

    private static readonly DesignFlag HistoricalEvents =
        Whole("--historical-events", "h", "Conditional: the events behind the baseline rate.");

    public static Option[] All =>
        [Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents];

    /// <summary>Adds every design flag but those that the command replaces or works out.</summary>
    public static void AddDesign(this Command command, params Option[] except)
    {
        foreach (var option in All)
        {
            if (Array.IndexOf(except, option) < 0)
            {
                command.Add(option);
            }
        }
    }

    /// <summary>What was given. Defaults are not filled in.</summary>
    public static StudyDesign Design(this ParseResult arguments) =>
        Design(flag => arguments.GetValue(flag), arguments.GetValue(GroupSizes) is [_, ..] sizes ? sizes : null);

    /// <summary>
    /// As <see cref="Design(ParseResult)"/>, for arguments that are nothing but flags, each given once and followed by one good
    /// value. Null for any others, which are for the parser to read or refuse.
    /// </summary>
    public static StudyDesign? ReadPlain(string[] arguments)
    {
        Dictionary<DesignFlag, object> given = [];
        for (var at = 0; at + 1 < arguments.Length; at += 2)
        {
            var name = arguments[at];
            if (Array.Find(All, option => option.Name == name || option.Aliases.Contains(name)) is not DesignFlag flag
                || flag.Read(arguments[at + 1]) is not { } value
                || !given.TryAdd(flag, value))
            {
                return null;
            }
        }

        return arguments.Length % 2 == 0 ? Design(given.GetValueOrDefault, groupSizes: null) : null;
    }

    private static StudyDesign Design(Func<DesignFlag, object?> value, double[]? groupSizes) => new()
    {
        Limit = (double?)value(Limit),
        MinEvents = (int?)value(MinEvents),
        Delay = (double?)value(Delay),
        Alpha = (double?)value(Alpha),
        NullRr = (double?)value(NullRr),
        Model = (Model?)value(Model),
        Boundary = (Boundary?)value(Boundary),
        Rho = (double?)value(Rho),
        Ratio = (double?)value(Ratio),
        GroupSizes = groupSizes,
        HistoricalEvents = (int?)value(HistoricalEvents),
    };

    private static DesignFlag Real(string name, string value, string description, params string[] aliases) =>
        new(name, value, description, aliases, text => Number.Parse(text), Number.Fault);

    private static DesignFlag Whole(string name, string value, string description, params string[] aliases) =>
        new(name, value, description, aliases, text => Number.ParseWhole(text), Number.WholeFault);
}
