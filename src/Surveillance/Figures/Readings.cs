using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// The figures that are worked out when a study is read. They are never stored, so that no commit waits for them.
/// </summary>
public static class Readings
{
    /// <summary>More strata or sites than this are risk sets, which no report prints.</summary>
    private const int MostParts = 500;

    /// <summary>Adds all that a study's listing is enough for.</summary>
    public static Study ForReading(this Study listed) => listed.ForReading(null);

    public static Study ForReading(this Study listed, SolveOptions? options) =>
        listed.WithExcess().WithWarnings().WithPValue(options);

    public static Study WithWarnings(this Study listed) => listed with { Warnings = AlphaWarnings.Of(listed) };

    /// <summary>Adds the excess and the nominal figures alone, which take no recursion.</summary>
    public static Study WithExcess(this Study listed) => listed.LastLook is not { } look ? listed : listed with
    {
        Excess = ExcessOf(look, listed.Doses),
        Nominal =
            listed.Nominal ?? (listed is { RatioVaries: false, Evidence: not null } ? NominalOf(listed.Design, look) : null),
    };

    /// <summary>The study with every figure but its p-value: also by stratum and site, and what is still to come.</summary>
    /// <param name="state">The study.</param>
    /// <param name="rrs">The relative risks, besides its estimate, at which to give the conditional power.</param>
    /// <param name="options">Cancellation.</param>
    public static Study WithFigures(this StudyState state, IReadOnlyList<double> rrs, SolveOptions? options = null)
    {
        var study = state.ToStudy().WithExcess();
        return study with
        {
            ByStratum = Parts(state, source => source.Stratum),
            BySite = Parts(state, source => source.Site),
            ConditionalPower = state.Status == StudyStatus.Monitoring ? Prospects(state, rrs, options) : null,
            Warnings = AlphaWarnings.Of(study, options ?? new()),
        };
    }

    public static Study WithPValue(this Study study, SolveOptions? options = null) =>
        study with { PValue = PValues.Of(study, options) };

    /// <summary>Null if every relative risk is fit for <see cref="WithFigures"/>.</summary>
    public static Refusal? Fault(IReadOnlyList<double> rrs) =>
        rrs.Count <= 20 && rrs.All(rr => rr is > 0 and <= 1000)
            ? null
            : Refusal.Invalid("rr", "Give up to 20, each above 0 and at most 1,000.");

    /// <summary>Null before anything is expected.</summary>
    public static Excess? ExcessOf(Look look, decimal? doses = null) =>
        ExcessOf(look.Observed, look.Controls, look.Expected, new(look.Rr, look.RrLower, look.RrUpper, look.Llr), doses);

    private static Excess? ExcessOf(long observed, long? controls, decimal expected, Estimate estimate, decimal? doses)
    {
        var (mean, (rr, lower, upper, _)) = ((double)expected, estimate);

        // Without the exposure a case would still have been one with a chance of 1 / RR.
        Excess? excess = lower is null ? null
            : controls is null ? new(observed - mean, mean * (lower - 1), mean * (upper - 1))
            : observed == 0 ? new(-controls.Value * mean / (controls.Value - mean), null, null)
            : new(observed - (observed / rr ?? 0), observed - (observed / lower), observed - (observed / upper ?? 0));
        return excess is var (events, least, most) && doses > 0 && (double)doses / 1e6 is var millions
            ? excess with { PerMillionDoses = new(events / millions, least / millions, most / millions) }
            : excess;
    }

    private static NominalEstimate? NominalOf(StudyDesign design, Look look) => NominalEstimate.Of(
        design.ToDesign(),
        design.Ratio is { } ratio
            ? Sample.Events([(ratio, look.Observed + look.Controls ?? 0)])
            : Sample.Expected(Exact.ToDouble(look.Expected)),
        look.Observed);

    private static List<PartFigures>? Parts(StudyState state, Func<Source, Name?> nameOf)
    {
        var parts =
            state.Counted.Sources.GroupBy(source => nameOf(source.Key), source => source.Value).Take(MostParts + 1).ToList();
        return parts is [] or [{ Key: null }] or { Count: > MostParts } ? null :
        [
            .. from part in parts.OrderBy(part => part.Key?.Key, NaturalOrder.Instance)
               let total = part.Aggregate(default(Counts), (sum, series) => sum + series.Total)
               let controls = state.Design.Model == Model.Binomial ? total.Controls : (long?)null
               let estimate = total.ToEstimate(state.Design)
               select new PartFigures(
                   part.Key?.Spelling, total.Observed, controls, total.Expected, estimate.Rr, estimate.RrLower, estimate.RrUpper,
                   ExcessOf(total.Observed, controls, total.Expected, estimate, Series.DosesOf(part))),
        ];
    }

    private static List<ConditionalPower>? Prospects(StudyState state, IReadOnlyList<double> chosen, SolveOptions? options)
    {
        var (total, look) = (state.Counted.Total, state.LastLook);
        double[] rrs = [.. look?.RrLower is null ? [] : new[] { Math.Min(look.Rr ?? 1000, 1000) }, .. chosen];
        try
        {
            return rrs is [] ? null :
            [
                .. state.Tests.Resolve().ConditionalPower(total.ToSample(state.Design.Model), total.Observed, rrs, options)
                    .Select(
                        (power, index) => new ConditionalPower(rrs[index], power, AtEstimate: index < rrs.Length - chosen.Count)),
            ];
        }
        catch (DesignException)
        {
            // With very few historical events, the count at a high relative risk is too wide to carry.
            return null;
        }
    }
}
