using System.CommandLine;
using Sequential.Contracts;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>A design, as every command takes it.</summary>
/// <remarks>Values are boxed because each type of option is compiled anew at every start, which <c>cv</c> feels.</remarks>
internal static class DesignFlags
{
    public static readonly Option<object?> Limit =
        Real("--limit", "T", "When surveillance ends, in expected events (binomial: in total events).", "-T");

    public static readonly Option<object?> MinEvents =
        Whole("--min-events", "M", "The fewest events that can signal. [default: 4]", "-M");

    public static readonly Option<object?> Delay =
        Real("--delay", "D", "When testing starts, in the limit's units. [default: 0]", "-D");

    private static readonly Option<object?> Alpha = Real("--alpha", "alpha", "The chance of a false signal. [default: 0.05]");
    private static readonly Option<object?> NullRr = Real("--null-rr", "rr", "The relative risk under the null. [default: 1]");

    private static readonly Option<object?> Model = Flags.One<object>(
        "--model", "poisson|binomial|conditional", "How events are counted. [default: poisson]", [],
        text => Words.Parse<Model>(text), _ => Words.Fault<Model>());

    private static readonly Option<object?> Boundary = Flags.One<object>(
        "--boundary", "flat|spending", "One critical value, or alpha spending. [default: flat]", [],
        text => Words.Parse<Boundary>(text), _ => Words.Fault<Boundary>());

    private static readonly Option<object?> Rho =
        Real("--rho", "rho", "Spending: the exponent of the spending function. [default: 0.5]");

    private static readonly Option<object?> Ratio = Real("--ratio", "z", "Binomial: controls per case under the null.");

    private static readonly Option<double[]> GroupSizes =
        Flags.Numbers("--group-sizes", "size", "Planned looks: one size for all, or each in turn. [default: continuous]");

    private static readonly Option<object?> HistoricalEvents =
        Whole("--historical-events", "h", "Conditional: the events behind the baseline rate.");

    public static Option[] All => [Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents];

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
    public static StudyDesign Design(this ParseResult arguments) => new()
    {
        Limit = (double?)arguments.GetValue(Limit),
        MinEvents = (int?)arguments.GetValue(MinEvents),
        Delay = (double?)arguments.GetValue(Delay),
        Alpha = (double?)arguments.GetValue(Alpha),
        NullRr = (double?)arguments.GetValue(NullRr),
        Model = (Model?)arguments.GetValue(Model),
        Boundary = (Boundary?)arguments.GetValue(Boundary),
        Rho = (double?)arguments.GetValue(Rho),
        Ratio = (double?)arguments.GetValue(Ratio),
        GroupSizes = arguments.GetValue(GroupSizes) is [_, ..] sizes ? sizes : null,
        HistoricalEvents = (int?)arguments.GetValue(HistoricalEvents),
    };

    private static Option<object?> Real(string name, string value, string description, params string[] aliases) =>
        Flags.One<object>(name, value, description, aliases, text => Number.Parse(text), Number.Fault);

    private static Option<object?> Whole(string name, string value, string description, params string[] aliases) =>
        Flags.One<object>(name, value, description, aliases, text => Number.ParseWhole(text), Number.WholeFault);
}
