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
        var anytime = AnytimeOf(recorded, recorded.LastLook);
        return recorded with
        {
            Anytime = anytime,
            Excluded = Exclusions.Of(recorded, anytime),
            Excess = recorded.LastLook is { } look ? ExcessOf(look, recorded.FollowedDoses ?? recorded.Doses) : null,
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

    /// <summary>The interval as it stood at a look. Where ratios vary, only the last look's is known.</summary>
    public static AnytimeInterval? AnytimeOf(Study study, Look? look)
    {
        if (look is null || !HasOneRatio(study))
        {
            return look?.Number == study.LastLook?.Number ? study.Anytime : null;
        }

        return AnytimeInterval.Of(study.Design.ToDesign(), SampleOf(study, look), look.Observed);
    }

    /// <summary>Null unless there are some.</summary>
    internal static double? MillionsOfDoses(decimal? doses) => doses > 0 ? (double)doses / 1e6 : null;

    /// <summary>The figures of some of a study's sources together, such as a site's.</summary>
    internal static PartFigures PartOf(StudyState state, string? name, IReadOnlyCollection<KeyValuePair<Source, Series>> sources)
    {
        var total = sources.Aggregate(default(Counts), (sum, source) => sum + source.Value.Total);
        long? controls = state.Design.Model == Model.Binomial ? total.Controls : null;
        var estimate = total.ToEstimate(state.Design);
        var excess = ExcessOf(total.Observed, controls, total.Expected, estimate, FollowUp.DosesOf(state, sources));
        return new(name, total.Observed, controls, total.Expected, estimate.Rr, estimate.RrLower, estimate.RrUpper, excess)
        {
            Anytime = total.ToAnytime(state.Design),
        };
    }

    private static Excess? ExcessOf(long observed, long? controls, decimal expected, Estimate estimate, decimal? doses)
    {
        if (estimate.RrLower is null)
        {
            return null;
        }

        var mean = (double)expected;
        var excess = controls is { } compared
            ? ExcessCases(observed, compared, mean, estimate)
            : new Excess(observed - mean, mean * (estimate.RrLower - 1), mean * (estimate.RrUpper - 1));
        return MillionsOfDoses(doses) is { } millions
            ? excess with { PerMillionDoses = new(excess.Events / millions, excess.Lower / millions, excess.Upper / millions) }
            : excess;
    }

    private static Excess ExcessCases(long cases, long controls, double expected, Estimate estimate)
    {
        if (cases == 0)
        {
            return new(-controls * expected / (controls - expected), null, null);
        }

        // Without the exposure a case would still have been one with a chance of 1 / RR. An RR that is null is infinite.
        return new(At(estimate.Rr), At(estimate.RrLower), At(estimate.RrUpper));

        double At(double? rr) => cases - (cases / rr ?? 0);
    }

    private static NominalEstimate? NominalOf(Study study) => study.LastLook is { } look && HasOneRatio(study)
        ? NominalEstimate.Of(study.Design.ToDesign(), SampleOf(study, look), look.Observed)
        : null;

    /// <summary>A listing that has no evidence is the first release's, and does not say whether its ratio varied.</summary>
    private static bool HasOneRatio(Study study) => study is { RatioVaries: false, Evidence: not null };

    private static Sample SampleOf(Study study, Look look) => study.Design.Ratio is { } ratio
        ? Sample.Events([(ratio, look.Observed + (look.Controls ?? 0))])
        : Sample.Expected(Exact.ToDouble(look.Expected));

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
        var parts = state.Counted.Sources.GroupBy(source => nameOf(source.Key)).Take(MostParts + 1).ToList();
        if (parts is [] or [{ Key: null }] or { Count: > MostParts })
        {
            return null;
        }

        return
        [
            .. parts.OrderBy(part => part.Key?.Key, NaturalOrder.Instance)
                .Select(part => PartOf(state, part.Key?.Spelling, [.. part])),
        ];
    }

    private static List<ConditionalPower>? Prospects(StudyState state, IReadOnlyList<double> chosen, SolveOptions? options)
    {
        var total = state.Counted.Total;
        var look = state.LastLook;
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
