using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// The figures that are worked out when a study is read. They are never stored, so that no commit waits for them.
/// </summary>
public static class Readings
{
    /// <summary>More strata or sites than this are risk sets, which no report prints.</summary>
    private const int MostParts = 500;

    /// <summary>The one place where a study gets its figures, for the API, the pages, the tool and what-if alike.</summary>
    /// <param name="recorded">What its log says of it.</param>
    /// <param name="request">What else the reader has in hand.</param>
    public static Study Fill(Study recorded, FigureRequest request)
    {
        var state = request.State;
        var ranked = request.Assessment?.Find(recorded.Name);
        return recorded with
        {
            Excess = recorded.LastLook is { } look ? ExcessOf(look, recorded.Doses) : null,
            Nominal = recorded.Nominal ?? NominalOf(recorded),
            PValue = ranked?.PValue ?? (request.WithPValue ? PValues.Of(recorded, request.Solver) : null),
            CalibratedPValue = ranked?.CalibratedPValue,
            NotCalibrated = ranked?.NotCalibrated,
            QValue = ranked?.QValue,
            Warnings = AlphaWarnings.Of(recorded, looksAhead: state is null ? null : request.Solver),
            NeedsAttention = request.Now is { } now ? Contradictions.Of(recorded, now) : null,
            ByStratum = state is null ? null : Parts(state, source => source.Stratum),
            BySite = state is null ? null : Parts(state, source => source.Site),
            FlaggedSites = state?.Signal is null ? request.FlaggedSites : SiteChecks.Flagged(SiteChecks.Of(state)),
            ConditionalPower = state?.Status == StudyStatus.Monitoring ? Prospects(state, request.Rrs, request.Solver) : null,
            ChartReview = ChartReviews.Of(recorded),
            Subgroups = state is null ? null : SubgroupsOf(state),
            Onsets = state is null ? null : OnsetDays.Of(state, request.Solver.CancellationToken),
            Looks = request.Looks ?? recorded.Looks,
        };
    }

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

    /// <summary>A listing that has no evidence is the first release's, and does not say whether its ratio varied.</summary>
    private static NominalEstimate? NominalOf(Study study)
    {
        if (study is not { LastLook: { } look, RatioVaries: false, Evidence: not null })
        {
            return null;
        }

        var sample = study.Design.Ratio is { } ratio
            ? Sample.Events([(ratio, look.Observed + (look.Controls ?? 0))])
            : Sample.Expected(Exact.ToDouble(look.Expected));
        return NominalEstimate.Of(study.Design.ToDesign(), sample, look.Observed);
    }

    private static List<Subgroups>? SubgroupsOf(StudyState state)
    {
        if (state.Supplement.StratumParts is not { } parts)
        {
            return null;
        }

        return [.. parts.Names.Select((name, index) => new Subgroups(name, GroupsBy(index) ?? []))];

        List<PartFigures>? GroupsBy(int index) => Parts(state, source => parts.ValueOf(index, source.Stratum));
    }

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
