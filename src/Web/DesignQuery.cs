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
    private static readonly QueryParameter<double?> Alpha =
        QueryParameter.Number("alpha", "The chance of a false signal. Default 0.05.");
    private static readonly QueryParameter<double?> NullRr =
        QueryParameter.Number("nullRr", "The relative risk under the null. Default 1.");
    private static readonly QueryParameter<Model?> Model = QueryParameter.Word<Model>("model", "Default poisson.");
    private static readonly QueryParameter<Boundary?> Boundary = QueryParameter.Word<Boundary>("boundary", "Default flat.");
    private static readonly QueryParameter<double?> Rho = QueryParameter.Number("rho", "Spending: the exponent. Default 0.5.");
    private static readonly QueryParameter<double?> Ratio =
        QueryParameter.Number("ratio", "Binomial: controls per case under the null.");
    private static readonly QueryParameter<double[]> GroupSizes =
        QueryParameter.Numbers("groupSizes", "Planned looks: one size for all, or each.");
    private static readonly QueryParameter<int?> HistoricalEvents =
        QueryParameter.Whole("historicalEvents", "Conditional: the events behind the baseline rate.");
    private static readonly QueryParameter<double?> Dispersion =
        QueryParameter.Number("dispersion", "Poisson: the variance of a count over its mean. Default 1.");
    private static readonly QueryParameter<double?> BiasMean =
        QueryParameter.Number("biasMean", "The mean log bias to allow for.");
    private static readonly QueryParameter<double?> BiasSd = QueryParameter.Number("biasSd", "The SD of that log bias.");

    /// <summary>The options of a study, and the bias that only a calculator takes.</summary>
    public static QueryParameter[] WithBias => [.. All, BiasMean, BiasSd];

    public static QueryParameter[] All =>
        [Limit, MinEvents, Delay, Alpha, NullRr, Model, Boundary, Rho, Ratio, GroupSizes, HistoricalEvents, Dispersion];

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
    };
}
