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

    public static readonly Option<int?> EventLimit =
        Flags.Whole("--event-limit", "K", "Conditional: the limit in events, in place of --limit.");

    private static readonly Option<double?> Alpha =
        Flags.Number("--alpha", "alpha", "The chance of a false signal. [default: 0.05]");

    private static readonly Option<double?> NullRr =
        Flags.Number("--null-rr", "rr", "The relative risk under the null. [default: 1]");

    private static readonly Option<Model?> Model = Flags.Word<Model>("--model", "How events are counted. [default: poisson]");

    private static readonly Option<Boundary?> Boundary =
        Flags.Word<Boundary>("--boundary", "One critical value, or alpha spending. [default: flat]");

    private static readonly Option<double?> Rho =
        Flags.Number("--rho", "rho", "Power spending: its exponent. [default: 0.5]");

    private static readonly Option<double?> Ratio =
        Flags.Ratio("--ratio", "z", "Binomial: controls per case under the null, such as 2 or 60/42.");

    private static readonly Option<double[]> GroupSizes =
        Flags.Numbers("--group-sizes", "size", "Planned looks: one size for all, or each in turn. [default: continuous]");

    private static readonly Option<int?> HistoricalEvents =
        Flags.Whole("--historical-events", "h", "Conditional: the events behind the baseline rate.");

    private static readonly Option<double?> Dispersion =
        Flags.Number("--dispersion", "phi", "Poisson: the variance of a count over its mean. [default: 1]");

    private static readonly Option<History?> History =
        Flags.Word<History>("--history", "Conditional: what ended the history. Usually it is a fixed period.");

    private static readonly Option<Spending?> Spending =
        Flags.Word<Spending>("--spending", $"Its shape: {string.Join(", ", Words.All<Spending>())}. [default: power]", "shape");

    private static readonly Option<IReadOnlyList<SpendingPoint>?> SpendingTable = Flags.Phrase(
        "--spending-table", "table", "The most alpha spent by each size, as in \"5=0.01; 10=0.03\".",
        DesignText.Table, DesignText.TableFault);

    private static readonly Option<Tails?> Tails =
        Flags.Word<Tails>("--tails", "Whether more events than expected can signal, or fewer, or both. [default: upper]");

    private static readonly Option<double?> LowerAlpha =
        Flags.Number("--lower-alpha", "alpha", "With two tails: the lower one's part of alpha. [default: half]");

    private static readonly Option<IReadOnlyList<long?>?> Thresholds = Flags.Phrase(
        "--thresholds", "count", "A protocol's own count that signals at each planned look, or none.",
        DesignText.Thresholds, DesignText.ThresholdsFault);

    private static readonly Option<IReadOnlyList<long?>?> LowerThresholds = Flags.Phrase(
        "--lower-thresholds", "count", "The same for the counts at or below which each look signals.",
        DesignText.Thresholds, DesignText.ThresholdsFault);

    private static readonly Option<double?> BiasMean =
        Flags.Number("--bias-mean", "mean", "The mean of the studies' log bias, as negative controls show it. [default: 0]");

    private static readonly Option<double?> BiasSd = Flags.Number("--bias-sd", "sd", "The SD of that log bias. [default: 0]");

    public static Option[] OfTest => [Limit, MinEvents, Delay, Alpha, NullRr, Tails, LowerAlpha, GroupSizes];

    public static Option[] OfModel => [Model, Ratio, HistoricalEvents, History, EventLimit, Dispersion];

    public static Option[] OfBoundary => [Boundary, Spending, Rho, SpendingTable, Thresholds, LowerThresholds];

    public static Option[] OfBias => [BiasMean, BiasSd];

    public static Option[] All => [.. OfTest, .. OfModel, .. OfBoundary];

    /// <summary>Those that a command which chooses the boundary leaves out.</summary>
    public static Option[] OfBoundaryAndLooks => [.. OfBoundary, GroupSizes];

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
        History = arguments.GetValue(History),
        EventLimit = arguments.GetValue(EventLimit),
        Spending = arguments.GetValue(Spending),
        SpendingTable = arguments.GetValue(SpendingTable),
        Tails = arguments.GetValue(Tails),
        LowerAlpha = arguments.GetValue(LowerAlpha),
        Thresholds = arguments.GetValue(Thresholds),
        LowerThresholds = arguments.GetValue(LowerThresholds),
    };
}
