using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>
/// What a study's figures need of its periods, ratios and doses, where its totals do not say enough. Each member is described at
/// <see cref="Study"/>.
/// </summary>
/// <remarks>
/// Part of the stored row. A study has them exactly if it has passed its limit, has doses or has ratios that vary. Releases up
/// to 0.2.0 did not list them.
/// </remarks>
public sealed record FigureInputs
{
    /// <summary>Takes the place of <see cref="StudyListing.Evidence"/>, which cuts the look past the limit back to it.</summary>
    public required double Evidence { get; init; }

    public double? EvidenceLimit { get; init; }

    public PooledEvidence? Pooled { get; init; }

    /// <summary>Only where ratios vary. Otherwise it follows from the totals.</summary>
    public AnytimeInterval? Anytime { get; init; }

    public decimal? FollowedDoses { get; init; }

    /// <param name="state">The study.</param>
    /// <param name="timeline">Its timeline.</param>
    /// <param name="listing">The rest of its row.</param>
    internal static FigureInputs? Of(StudyState state, Timeline timeline, StudyListing listing)
    {
        if (listing is { Progress: <= 1, Doses: null, RatioVaries: false })
        {
            return null;
        }

        var design = state.Design;
        var followed = FollowUp.DosesOf(state, state.Counted.Sources);
        if (timeline.RatioVaries)
        {
            return new()
            {
                Evidence = timeline.Evidence,
                Pooled = RatioPooling.Of(design, state.Counted.Total, timeline.Points),
                Anytime = state.Counted.Total.ToAnytime(design),
                FollowedDoses = followed,
            };
        }

        var strongest = Statistics.Evidence.Strongest(design, timeline.Points.Select(point => (point.Size, point.Count)));
        return new()
        {
            Evidence = strongest.Llr,
            EvidenceLimit = strongest.Limit > design.Limit ? strongest.Limit : null,
            FollowedDoses = followed,
        };
    }
}
