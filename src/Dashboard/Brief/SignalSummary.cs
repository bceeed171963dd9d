using Sequential.Statistics;

namespace Sequential.Dashboard;

/// <summary>What a brief says of one product and outcome that has signalled, over its doses and its comparators.</summary>
internal sealed class SignalSummary
{
    /// <summary>A cluster with a larger p-value is not named in a heading.</summary>
    private const double Unlikely = 0.05;

    private readonly Brief _brief;

    public SignalSummary(Brief brief, IReadOnlyList<BriefStudy> studies)
    {
        _brief = brief;
        Studies = studies;
        Focus = studies.Where(study => study.IsOpenSignal)
            .OrderBy(study => study.Study.Signal?.Direction)
            .ThenBy(study => study.Place.Dose is null)
            .ThenBy(study => study.Place.Comparator != brief.Lead)
            .ThenByDescending(study => study.Study.Excess?.Events)
            .First();
    }

    /// <summary>Every study of the product and the outcome.</summary>
    public IReadOnlyList<BriefStudy> Studies { get; }

    /// <summary>The signal that says most: of one dose if there is one, and of the leading comparator if it has one.</summary>
    public BriefStudy Focus { get; }

    public bool IsNew => Studies.Any(_brief.IsNew);

    /// <summary>As in "Myocarditis after Vaccine A, dose 2: most in 12-29 M, on days 2 to 5".</summary>
    public string Heading
    {
        get
        {
            var subject = $"{Focus.Place.Outcome.Label} after {Focus.Place.Exposure}";
            if (Study.Signal?.Direction == Direction.Lower)
            {
                return $"{subject}: fewer events than expected";
            }

            string?[] where =
            [
                Study.LargestExcess()?.Name is { } stratum ? $"most in {stratum}" : null,
                Study.Onsets?.Cluster is { PValue: <= Unlikely } cluster ? $"on {DaysOf(cluster)}" : null,
            ];
            return where.Any(part => part is not null) ? $"{subject}: {string.Join(", ", where.OfType<string>())}" : subject;
        }
    }

    /// <summary>A reviewer's questions in their order, each with its answer.</summary>
    public IEnumerable<(string Question, string Answer)> Findings =>
    [
        ("Size", Size()),
        ("Subgroup", Subgroup()),
        ("Timing", Timing()),
        ("Chart review", Charts()),
        ("Calibration", Calibration()),
        ("Review", Reviews()),
    ];

    private Study Study => Focus.Study;

    private Mask Mask => _brief.Mask;

    private static string DaysOf(Cluster cluster) =>
        cluster.First == cluster.Last ? $"day {cluster.First}" : $"days {cluster.First} to {cluster.Last}";

    private string Size()
    {
        var when =
            Study.AtSignal?.Cycle is { } cycle ? $"in the cycle of {cycle.InWords()}" : $"in period {Study.Signal?.Period}";
        var signal = $"The {Focus.Place.Comparator.Name} comparison signalled {when}"
            + (Study.SignalHolds == false ? $", though {Study.LaterData()} would not have." : ".");
        if (Focus.IsMasked || Study.Excess is not { Events: > 0 } excess)
        {
            return signal;
        }

        var perDose = excess.PerMillionDoses is { } rate ? $", or {Display.Fixed(rate.Events, 1)} per million doses" : "";
        return $"{signal} It now has {Display.Fixed(excess.Events, 1)} events more than expected{perDose}.";
    }

    private string Subgroup()
    {
        if (Study.LargestExcess() is not { } largest)
        {
            return Study.ByStratum is [_, _, ..] ? "No stratum has an excess." : "The reports are not split into strata.";
        }

        var isMasked = Focus.IsMasked
            || Mask.HidesPart(largest.Observed, Study.Observed)
            || Mask.HidesPart(largest.Controls, Focus.Controls);
        return isMasked
            ? $"The largest excess is in {largest.Name}. Its counts are hidden. {SubgroupWording.Caveat}"
            : Study.SubgroupsInWords() ?? "";
    }

    private string Timing()
    {
        if (Study.Onsets is not { } onsets)
        {
            return "No site has sent the days of onset.";
        }

        var total = onsets.EventsByDay.Sum();
        if (Focus.IsMasked || Mask.Hides(total) || Mask.HidesPart(onsets.Cluster?.Observed, total))
        {
            return onsets.Cluster is { PValue: <= Unlikely } cluster
                ? $"The events cluster on {DaysOf(cluster)}. Their counts are hidden."
                : "The events have no cluster beyond chance.";
        }

        return Study.OnsetsInWords() ?? "";
    }

    private string Charts()
    {
        if (Studies.Prepend(Focus).FirstOrDefault(study => study.Study.ChartReview is not null) is not { } reviewed)
        {
            return "No charts have been reviewed.";
        }

        var review = reviewed.Study.ChartReview;
        var counts = new[] { review?.Events, review?.Controls }.OfType<ReviewTally>()
            .SelectMany(tally => new[] { tally.Confirmed, tally.Rejected, tally.Pending });
        return reviewed.IsMasked || counts.Any(count => Mask.Hides(count))
            ? "Charts have been reviewed. Their counts are hidden."
            : $"{Naming(reviewed)}{reviewed.Study.ChartReviewInWords()}";
    }

    private string Calibration()
    {
        string?[] figures =
        [
            Study.PValue is { } sequential ? $"Sequential p {NetworkWording.Chance(sequential)}" : null,
            Study.CalibratedPValue is { } calibrated ? $"calibrated p {NetworkWording.Chance(calibrated)}" : null,
            Study.QValue is { } q ? $"q {NetworkWording.Chance(q)}" : null,
        ];
        var numbers = Focus.IsMasked || Study.PValue is null ? [] : new[] { $"{string.Join(", ", figures.OfType<string>())}." };
        return string.Join(' ', numbers.Concat(Study.Verdicts()));
    }

    private string Reviews()
    {
        var reviews =
            from study in Studies
            let review = study.Study.Review
            where review is not null
            let reviewer = _brief.Figures.Reviewers.FirstOrDefault(one => one.Study == study.Study.Name)
            let signed = reviewer is null ? "" : $" ({reviewer.By}, {Display.Day(reviewer.At)})"
            select $"{Naming(study)}{Display.Label(review.Status)}{signed}{(review.Note is { } note ? $": {note}" : ".")}";
        return string.Join(' ', reviews.DefaultIfEmpty("Nobody has reviewed it yet."));
    }

    /// <summary>Says which study a finding is of, unless it is of the one in focus.</summary>
    private string Naming(BriefStudy study) => study == Focus ? "" : $"{study.Place.Exposure}, {study.Place.Comparator.Name}: ";
}
