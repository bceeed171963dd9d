using System.Text.Json.Serialization;
using Sequential.Statistics;

namespace Sequential.Contracts;

/// <summary>
/// A design as it is written down. In a request, what is absent takes its default; in an answer, defaults are filled in.
/// </summary>
public sealed record StudyDesign
{
    /// <summary>T, in expected events (binomial: in total events). Required.</summary>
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

    /// <summary>Flat by default.</summary>
    public Boundary? Boundary { get; init; }

    /// <summary>Spending only: the exponent of the spending function. 0.5 by default.</summary>
    public double? Rho { get; init; }

    /// <summary>Binomial only: controls per case under the null.</summary>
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
            Boundary = design.Boundary,
            Rho = design.Rho,
            Ratio = design.Ratio,
            GroupSizes = design.GroupSizes,
            HistoricalEvents = design.HistoricalEvents,
            Dispersion = design.Dispersion == 1 ? null : design.Dispersion,
            BiasMean = design.Bias?.Mean,
            BiasSd = design.Bias?.Sd,
        };
    }

    /// <summary>Fills in the defaults and checks the result.</summary>
    /// <exception cref="DesignException">
    /// A value is missing or out of range, or does not apply to this kind of design.
    /// </exception>
    public Design ToDesign() => new(
        Limit ?? throw new DesignException("limit", "A limit is required."),
        MinEvents ?? 4,
        Delay ?? 0,
        Alpha ?? 0.05,
        NullRr ?? 1,
        Model ?? Statistics.Model.Poisson,
        Boundary ?? Statistics.Boundary.Flat,
        Rho,
        Ratio,
        GroupSizes,
        HistoricalEvents)
    {
        Dispersion = Dispersion ?? 1,
        Bias = (BiasMean ?? BiasSd) is null ? null : Bias.Normal(BiasMean ?? 0, BiasSd ?? 0),
    };
}
