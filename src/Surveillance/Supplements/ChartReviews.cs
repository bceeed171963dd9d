using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A study's relative risk on confirmed events, under three guesses about those that are still pending.</summary>
public static class ChartReviews
{
    /// <summary>Null if no chart has been reviewed.</summary>
    internal static ChartReview? Of(Study study)
    {
        if (study.ReviewedCases is not { } reviewed || reviewed.Sum(one => one.Confirmed + one.Rejected) == 0)
        {
            return null;
        }

        var events = TallyOf(reviewed.Where(one => one.Arm != Arm.Controls), study.Observed);
        var controls =
            study.LastLook?.Controls is { } coded ? TallyOf(reviewed.Where(one => one.Arm == Arm.Controls), coded) : null;
        return new()
        {
            Events = events,
            Controls = controls,
            RrIfRejected = RrIf(_ => 0),
            RrAtShareFound = RrIf(tally => (double)tally.Confirmed / (tally.Confirmed + tally.Rejected)),
            RrIfConfirmed = RrIf(_ => 1),
        };

        // The estimate is in proportion to the real share of its events, over that of whatever they are compared with.
        double? RrIf(Func<ReviewTally, double> pendingConfirmed)
        {
            var ofComparator = controls is null ? study.BaselinePpv ?? 1 : RealShare(controls, pendingConfirmed);
            var rr = study.Rr * RealShare(events, pendingConfirmed) / ofComparator;
            return rr is { } value && double.IsFinite(value) ? value : null;
        }
    }

    /// <summary>Null if no chart has been reviewed.</summary>
    public static string? ChartReviewInWords(this Study study)
    {
        if (study.ChartReview is not { } review)
        {
            return null;
        }

        var isSettled = review is { Events.Pending: 0, Controls: null or { Pending: 0 } };
        var exceedsCounted = Reviewed(review.Events) > study.Observed || Reviewed(review.Controls) > study.LastLook?.Controls;
        string?[] sentences =
        [
            review.Controls is { } controls
                ? $"Of its cases, {InWords(review.Events)}. Of its controls, {InWords(controls)}."
                : $"Of its events, {InWords(review.Events)}.",
            isSettled
                ? $"On confirmed events the RR is {Figure(review.RrIfConfirmed)}."
                : $"The RR is {Figure(review.RrIfRejected)} if every pending one is rejected, "
                    + $"{Figure(review.RrAtShareFound)} if they are confirmed at the share found so far, "
                    + $"and {Figure(review.RrIfConfirmed)} if all are confirmed.",
            exceedsCounted ? "More were reviewed than are counted, so their shares are applied to those that are." : null,
            review.Controls is null ? BaselineInWords(study.BaselinePpv) : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>Counts of the whole study stand until the sites' later ones together cover as many events.</summary>
    private static ReviewTally TallyOf(IEnumerable<ReviewedCases> ofArm, long coded)
    {
        var byScope = ofArm.ToLookup(one => one.Site is null);
        var whole = Sum(byScope[true]);
        var ofSites = Sum(byScope[false]);
        var tally = Reviewed(whole) > Reviewed(ofSites) ? whole : ofSites;
        return tally with { Pending = Math.Max(0, coded - Reviewed(tally)) };

        static ReviewTally Sum(IEnumerable<ReviewedCases> counts) =>
            new(counts.Sum(one => one.Confirmed ?? 0), counts.Sum(one => one.Rejected ?? 0), 0);
    }

    private static long Reviewed(ReviewTally? tally) => tally is null ? 0 : tally.Confirmed + tally.Rejected;

    private static double RealShare(ReviewTally tally, Func<ReviewTally, double> pendingConfirmed)
    {
        var all = Reviewed(tally) + tally.Pending;
        return all == 0 ? 1 : (tally.Confirmed + (tally.Pending * pendingConfirmed(tally))) / all;
    }

    private static string InWords(ReviewTally tally) =>
        Invariant($"the charts confirmed {tally.Confirmed:N0} and rejected {tally.Rejected:N0}, with {tally.Pending:N0} pending");

    private static string BaselineInWords(double? ppv) => ppv is null
        ? "These take every event of the baseline as real, which understates the RR. Give a baseline_ppv to allow for that."
        : Invariant($"These take {ppv:0.#%} of the baseline's events as real.");

    private static string Figure(double? rr) => rr is null ? "not defined" : Invariant($"{rr:N2}");
}
