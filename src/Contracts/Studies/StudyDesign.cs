using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>
/// A design as it is written down. In a request, what is absent takes its default; in an answer, defaults are filled in.
/// </summary>
public sealed record StudyDesign
{
    /// <summary>
    /// T, in expected events (binomial: in total events). Required, unless an event limit or own thresholds give it.
    /// </summary>
    public double? Limit { get; init; }

    /// <summary>M, the fewest events that can signal. 4 by default.</summary>
    [JsonConverter(typeof(SmallCountConverter))]
    public int? MinEvents { get; init; }

    /// <summary>D, the sample size before which no look can signal, in the limit's units. 0 by default.</summary>
    public double? Delay { get; init; }

    /// <summary>The chance of a false signal over the whole study. 0.05 by default.</summary>
    public double? Alpha { get; init; }

    /// <summary>The relative risk under the null hypothesis. 1 by default.</summary>
    public double? NullRr { get; init; }

    /// <summary>Poisson by default.</summary>
    public Model? Model { get; init; }

    /// <summary>Flat by default, or spending if a shape is given. Null with own thresholds.</summary>
    public Boundary? Boundary { get; init; }

    /// <summary>Power spending only: its exponent. 0.5 by default.</summary>
    public double? Rho { get; init; }

    /// <summary>Binomial only: controls per case under the null. It may be sent as a fraction, such as "60/42".</summary>
    [JsonConverter(typeof(RatioConverter))]
    public double? Ratio { get; init; }

    /// <summary>Planned looks: one size for all, or each in turn. Monitoring is continuous when absent.</summary>
    [JsonConverter(typeof(GroupSizesConverter))]
    public IReadOnlyList<double>? GroupSizes { get; init; }

    /// <summary>Conditional only: the events behind the baseline rate.</summary>
    [JsonConverter(typeof(SmallCountConverter))]
    public int? HistoricalEvents { get; init; }

    /// <summary>Poisson only: the variance of a count over its mean. It is 1 when absent, in answers too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Dispersion { get; init; }

    /// <summary>Calculators only: the mean of a normal log bias to allow for.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BiasMean { get; init; }

    /// <summary>Calculators only: the standard deviation of that log bias.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BiasSd { get; init; }

    /// <summary>Conditional only: what ended the history. When absent it is taken as a fixed count, with a warning.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public History? History { get; init; }

    /// <summary>Conditional only: the limit in events, in place of the limit. An answer gives both.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonConverter(typeof(SmallCountConverter))]
    public int? EventLimit { get; init; }

    /// <summary>The shape of a spending boundary. It is power when absent, in answers too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Spending? Spending { get; init; }

    /// <summary>The most alpha spent by each size. It may be sent as text, such as "5=0.01; 10=0.03".</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonConverter(typeof(SpendingTableConverter))]
    public IReadOnlyList<SpendingPoint>? SpendingTable { get; init; }

    /// <summary>Which departures can signal. It is the upper tail when absent, in answers too.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Tails? Tails { get; init; }

    /// <summary>With two tails: the lower one's part of alpha. Half by default.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? LowerAlpha { get; init; }

    /// <summary>A protocol's own counts at or above which each planned look signals. A null one cannot signal.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonConverter(typeof(ThresholdsConverter))]
    public IReadOnlyList<long?>? Thresholds { get; init; }

    /// <summary>The same for the counts at or below which each planned look signals.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    [JsonConverter(typeof(ThresholdsConverter))]
    public IReadOnlyList<long?>? LowerThresholds { get; init; }

    /// <summary>Whether to take a limit too short to use all of alpha. The test then signals at the Mth event.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? AllowShortLimit { get; init; }

    private int? OwnLooks => (Thresholds ?? LowerThresholds)?.Count;

    /// <summary>Writes a design down in full.</summary>
    public static StudyDesign From(Design design)
    {
        ArgumentNullException.ThrowIfNull(design);
        return new()
        {
            Limit = design.Limit,
            MinEvents = design.MinEvents,
            Delay = design.Delay,
            Alpha = design.Alpha,
            NullRr = design.NullRr,
            Model = design.Model,
            Boundary = (design.Thresholds ?? design.LowerThresholds) is null ? design.Boundary : null,
            Rho = design.Rho,
            Ratio = design.Ratio,
            GroupSizes = design.GroupSizes,
            HistoricalEvents = design.HistoricalEvents,
            Dispersion = design.Dispersion == 1 ? null : design.Dispersion,
            BiasMean = design.Bias?.Mean,
            BiasSd = design.Bias?.Sd,
            History = design.History,
            EventLimit = design.EventLimit,
            Spending = design.Spending == Statistics.Spending.Power ? null : design.Spending,
            SpendingTable = design.SpendingTable,
            Tails = design.Tails == Statistics.Tails.Upper ? null : design.Tails,
            LowerAlpha = design.LowerAlpha,
            Thresholds = design.Thresholds,
            LowerThresholds = design.LowerThresholds,
            AllowShortLimit = design.AllowShortLimit ? true : null,
        };
    }

    /// <summary>Fills in the defaults and checks the result. An event limit without a limit takes a solve.</summary>
    /// <exception cref="DesignException">
    /// A value is missing or out of range, or does not apply to this kind of design.
    /// </exception>
    public Design ToDesign()
    {
        var design = WithoutEventLimit();
        Refuse(Rho is not null && design.Rho is null, "rho", "Rho applies only to power spending.");
        Refuse(Spending is not null && design.Boundary == Statistics.Boundary.Flat,
            "spending", "A shape applies only to a spending boundary.");
        Refuse(Thresholds?.Any(count => count < MinEvents) == true,
            "minEvents", "An own threshold is below the minimum number of events. Leave the minimum out.");
        if (EventLimit is not { } events)
        {
            return design;
        }

        return Limit is null ? design.WithEventLimit(events) : design with { EventLimit = events };
    }

    private static void Refuse(bool isWrong, string field, string reason)
    {
        if (isWrong)
        {
            throw new DesignException(field, reason);
        }
    }

    private Design WithoutEventLimit()
    {
        var isShaped = (Spending is not null || SpendingTable is not null) && OwnLooks is null;
        var design = new Design(
            Limit ?? ImpliedLimit(), MinEvents ?? (OwnLooks is null ? 4 : 1), Delay ?? 0, Alpha ?? 0.05, NullRr ?? 1,
            Model ?? Statistics.Model.Poisson, Boundary ?? (isShaped ? Statistics.Boundary.Spending : Statistics.Boundary.Flat),
            Rho, Ratio, GroupSizes, HistoricalEvents)
        {
            Dispersion = Dispersion ?? 1,
            Bias = (BiasMean ?? BiasSd) is null ? null : Bias.Normal(BiasMean ?? 0, BiasSd ?? 0),
            History = History,
            SpendingTable = SpendingTable,
            Thresholds = Thresholds,
            LowerThresholds = LowerThresholds,
            AllowShortLimit = AllowShortLimit == true,
        };
        return design with { Spending = Spending ?? design.Spending, Tails = Tails ?? design.Tails, LowerAlpha = LowerAlpha };
    }

    /// <summary>
    /// The sum of the looks that own thresholds are for, or any limit that will do until the event limit is solved.
    /// </summary>
    private double ImpliedLimit() => (EventLimit, GroupSizes) switch
    {
        (not null, { Count: > 1 }) =>
            throw new DesignException("groupSizes", "With a limit in events, give one size for all looks."),
        (not null, _) => Math.Max(1, Math.Max(Delay ?? 0, GroupSizes is [var size] ? size : 0)),
        (_, { Count: > 0 } sizes) when OwnLooks is { } looks && sizes.All(size => size is > 0 and <= Design.MaxLimit) =>
            (double)(sizes is [var size] ? (decimal)size * Math.Max(looks, 1) : sizes.Sum(size => (decimal)size)),
        _ => throw new DesignException("limit", "A limit is required."),
    };
}
