using Microsoft.OpenApi;
using Sequential.Statistics;

namespace Sequential.Web;

/// <summary>A design written as query parameters, under its JSON names.</summary>
public static class DesignQuery
{
    public static readonly QueryParameter<double?> Limit =
        QueryParameter.Number("limit", "T, in expected events (binomial: in total events).");
    public static readonly QueryParameter<int?> MinEvents =
        QueryParameter.Whole("minEvents", "M, the fewest events that can signal. Default 4.");
    public static readonly QueryParameter<double?> Delay =
        QueryParameter.Number("delay", "D, the sample size at the first test. Default 0.");
    public static readonly QueryParameter<int?> EventLimit =
        QueryParameter.Whole("eventLimit", "Conditional: the limit in events, in place of limit.");
    private static readonly QueryParameter<double?> Alpha =
        QueryParameter.Number("alpha", "The chance of a false signal. Default 0.05.");
    private static readonly QueryParameter<double?> NullRr =
        QueryParameter.Number("nullRr", "The relative risk under the null. Default 1.");
    private static readonly QueryParameter<Model?> Model = QueryParameter.Word<Model>("model", "Default poisson.");
    private static readonly QueryParameter<Boundary?> Boundary = QueryParameter.Word<Boundary>("boundary", "Default flat.");
    private static readonly QueryParameter<double?> Rho = QueryParameter.Number("rho", "Spending: the exponent. Default 0.5.");
    private static readonly QueryParameter<double?> Ratio = QueryParameter.One(
        "ratio", "Binomial: controls per case under the null. It may be a fraction, such as 60/42.",
        new() { Type = JsonSchemaType.Number | JsonSchemaType.String }, DesignText.Ratio, _ => DesignText.RatioFault);
    private static readonly QueryParameter<double[]> GroupSizes =
        QueryParameter.Numbers("groupSizes", "Planned looks: one size for all, or each.");
    private static readonly QueryParameter<int?> HistoricalEvents =
        QueryParameter.Whole("historicalEvents", "Conditional: the events behind the baseline rate.");
    private static readonly QueryParameter<double?> Dispersion =
        QueryParameter.Number("dispersion", "Poisson: the variance of a count over its mean. Default 1.");
    private static readonly QueryParameter<History?> History =
        QueryParameter.Word<History>("history", "Conditional: what ended the history. Usually it is a fixed period.");
    private static readonly QueryParameter<Spending?> Spending =
        QueryParameter.Word<Spending>("spending", "The shape of a spending boundary. Default power.");
    private static readonly QueryParameter<IReadOnlyList<SpendingPoint>> SpendingTable = QueryParameter.One(
        "spendingTable", "The most alpha spent by each size, as in 5=0.01; 10=0.03.", new() { Type = JsonSchemaType.String },
        DesignText.Table, _ => DesignText.TableFault);
    private static readonly QueryParameter<Tails?> Tails = QueryParameter.Word<Tails>("tails", "Default upper.");
    private static readonly QueryParameter<double?> LowerAlpha =
        QueryParameter.Number("lowerAlpha", "With two tails: the lower one's part of alpha. Default half.");
    private static readonly QueryParameter<IReadOnlyList<long?>> Thresholds =
        Counts("thresholds", "A protocol's own counts at or above which each planned look signals, as in none,12,15.");
    private static readonly QueryParameter<IReadOnlyList<long?>> LowerThresholds =
        Counts("lowerThresholds", "The same for the counts at or below which each planned look signals.");
    private static readonly QueryParameter<double?> BiasMean =
        QueryParameter.Number("biasMean", "The mean log bias to allow for.");
    private static readonly QueryParameter<double?> BiasSd = QueryParameter.Number("biasSd", "The SD of that log bias.");

    /// <summary>The options of a study, and the bias that only a calculator takes.</summary>
    public static QueryParameter[] WithBias => [.. All, BiasMean, BiasSd];

    public static QueryParameter[] All =>
    [
        Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion,
        History, EventLimit, Spending, SpendingTable, Tails, LowerAlpha, Thresholds, LowerThresholds,
    ];

    public static StudyDesign From(HttpRequest request) => new()
    {
        Limit = Limit.From(request),
        MinEvents = MinEvents.From(request),
        Delay = Delay.From(request),
        Alpha = Alpha.From(request),
        NullRr = NullRr.From(request),
        Model = Model.From(request),
        Boundary = Boundary.From(request),
        Rho = Rho.From(request),
        Ratio = Ratio.From(request),
        GroupSizes = GroupSizes.From(request),
        HistoricalEvents = HistoricalEvents.From(request),
        Dispersion = Dispersion.From(request),
        BiasMean = BiasMean.From(request),
        BiasSd = BiasSd.From(request),
        History = History.From(request),
        EventLimit = EventLimit.From(request),
        Spending = Spending.From(request),
        SpendingTable = SpendingTable.From(request),
        Tails = Tails.From(request),
        LowerAlpha = LowerAlpha.From(request),
        Thresholds = Thresholds.From(request),
        LowerThresholds = LowerThresholds.From(request),
    };

    private static QueryParameter<IReadOnlyList<long?>> Counts(string name, string description) => new(
        name, description, new() { Type = JsonSchemaType.String },
        values => values is [""] ? default
            : DesignText.Thresholds(values.ToString()) is { } counts ? (counts, null)
            : (null, DesignText.ThresholdsFault));
}
