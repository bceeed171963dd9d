using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>A design, as every command takes it.</summary>
internal static class DesignFlags
{
    public static readonly Option<double?> Limit =
        Flags.Number("--limit", "T", "When surveillance ends, in expected events (binomial: in total events).", "-T");

    public static readonly Option<int?> MinEvents =
        Flags.Whole("--min-events", "M", "The fewest events that can signal. [default: 4]", "-M");

    public static readonly Option<double?> Delay =
        Flags.Number("--delay", "D", "When testing starts, in the limit's units. [default: 0]", "-D");

    private static readonly Option<double?> Alpha =
        Flags.Number("--alpha", "alpha", "The chance of a false signal. [default: 0.05]");

    private static readonly Option<double?> NullRr =
        Flags.Number("--null-rr", "rr", "The relative risk under the null. [default: 1]");

    private static readonly Option<Model?> Model = Flags.Word<Model>("--model", "How events are counted. [default: poisson]");

    private static readonly Option<Boundary?> Boundary =
        Flags.Word<Boundary>("--boundary", "One critical value, or alpha spending. [default: flat]");

    private static readonly Option<double?> Rho =
        Flags.Number("--rho", "rho", "Spending: the exponent of the spending function. [default: 0.5]");

    private static readonly Option<double?> Ratio = Flags.Number("--ratio", "z", "Binomial: controls per case under the null.");

    private static readonly Option<double[]> GroupSizes =
        Flags.Numbers("--group-sizes", "size", "Planned looks: one size for all, or each in turn. [default: continuous]");

    private static readonly Option<int?> HistoricalEvents =
        Flags.Whole("--historical-events", "h", "Conditional: the events behind the baseline rate.");

    private static readonly Option<double?> Dispersion =
        Flags.Number("--dispersion", "phi", "Poisson: the variance of a count over its mean. [default: 1]");

    private static readonly Option<double?> BiasMean =
        Flags.Number("--bias-mean", "mean", "The mean of the studies' log bias, as negative controls show it. [default: 0]");

    private static readonly Option<double?> BiasSd = Flags.Number("--bias-sd", "sd", "The SD of that log bias. [default: 0]");

    public static Option[] All =>
        [Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion];

    /// <summary>Adds every design flag but those that the command replaces or works out.</summary>
    public static void AddDesign(this Command command, params Option[] except)
    {
        foreach (var option in All.Except(except))
        {
            command.Add(option);
        }
    }

    /// <summary>As <see cref="AddDesign"/>, for a command that also takes a bias.</summary>
    public static void AddDesignAndBias(this Command command, params Option[] except)
    {
        command.AddDesign(except);
        command.Add(BiasMean);
        command.Add(BiasSd);
    }

    /// <summary>What was given. Defaults are not filled in.</summary>
    public static StudyDesign Design(this ParseResult arguments) => new()
    {
        Limit = arguments.GetValue(Limit),
        MinEvents = arguments.GetValue(MinEvents),
        Delay = arguments.GetValue(Delay),
        Alpha = arguments.GetValue(Alpha),
        NullRr = arguments.GetValue(NullRr),
        Model = arguments.GetValue(Model),
        Boundary = arguments.GetValue(Boundary),
        Rho = arguments.GetValue(Rho),
        Ratio = arguments.GetValue(Ratio),
        GroupSizes = arguments.GetValue(GroupSizes) is [_, ..] sizes ? sizes : null,
        HistoricalEvents = arguments.GetValue(HistoricalEvents),
        Dispersion = arguments.GetValue(Dispersion),
        BiasMean = arguments.GetValue(BiasMean),
        BiasSd = arguments.GetValue(BiasSd),
    };
}
