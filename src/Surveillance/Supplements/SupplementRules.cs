using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>When onsets, chart reviews and the parts of the strata are recorded.</summary>
internal static class SupplementRules
{
    /// <summary>
    /// Takes a submission's reports by the usual rules, and then what came with them. Either can refuse the whole.
    /// </summary>
    public static Outcome<Decided> Submit(StudyState state, SubmitReports command)
    {
        var submission = command.Submission;
        var hasOnlySupplement = submission.HasSupplement() && submission.Reports is null or [];
        if (hasOnlySupplement && state.ClosedReason is not null)
        {
            return AnalystRules.IsClosed(state);
        }

        var decided = hasOnlySupplement ? Decided.Of(Change.None(state)) : SubmissionRules.Submit(state, command);
        if (decided.IsRefused || decided.Value.Receipt.Duplicate)
        {
            return decided;
        }

        // An import sends the parts unasked, so they must not change an older study's log, or wait for an upgrade.
        var keepsParts = state.Rules >= Release.Third && command.ClusterLevel >= Release.Third;
        var parts = keepsParts ? submission.StratumParts : null;
        if (parts is null && !submission.HasSupplement())
        {
            return decided;
        }

        var change = decided.Value.Change;
        var firstReports = change.Events.FindIndex(fact => fact is ReportsReceived);
        var sent = new SupplementReceived
        {
            Onsets = submission.Onsets?.Select(one => Dated(one, submission)).ToList(),
            ReviewedCases = submission.ReviewedCases?.Select(one => Dated(one, submission)).ToList(),
            StratumParts = parts,
            SentWith = firstReports < 0 ? null : state.Version + 1 + firstReports,
        };
        return Record(change.State, sent)
            .Select(more => decided.Value with { Change = new(more.State, change.Events.AddRange(more.Events)) });
    }

    public static Outcome<Change> Record(StudyState state, SupplementReceived sent)
    {
        if (SupplementCheck.Problems(state, sent).Take(SupplementCheck.MostProblems).ToList() is [_, ..] problems)
        {
            return Refusal.Invalid(problems);
        }

        var reviews = (sent.ReviewedCases ?? []).Where(SaysAnything);
        var fact = new SupplementReceived
        {
            Onsets = OrNull(LatestOfEachSite(sent.Onsets ?? []).Select(one => one with { Site = Spelled(one.Site) })),
            ReviewedCases = OrNull(reviews.Select(one => one with { Site = Spelled(one.Site) })),
            StratumParts = AreSame(sent.StratumParts, state.Supplement.StratumParts) ? null : sent.StratumParts,
            SentWith = sent.SentWith,
        };

        // A repeat that comes with reports is recorded like them, since it must outlast the withdrawal of its forerunner.
        var mustRecord = fact.SentWith is not null && (fact.Onsets is not null || fact.ReviewedCases is not null);
        return mustRecord || Changes(state.Supplement, fact) ? Change.Of(state, fact) : Change.None(state);

        string? Spelled(string? site) =>
            Supplement.SiteOf(site) is { } name ? (state.Sites.TryGetValue(name, out var known) ? known : name).Spelling : null;
    }

    /// <summary>Whether it has onsets or reviews, which a node of an earlier release would pass over.</summary>
    public static bool HasSupplement(this Submission submission) =>
        submission.Onsets is [_, ..] || submission.ReviewedCases is [_, ..];

    /// <summary>Without what came from sites whose whole part of its submission has been withdrawn.</summary>
    public static SupplementReceived Without(this SupplementReceived received, Func<Name?, bool> isWithdrawn) => received with
    {
        Onsets = OrNull((received.Onsets ?? []).Where(one => !isWithdrawn(Supplement.SiteOf(one.Site)))),
        ReviewedCases = OrNull((received.ReviewedCases ?? []).Where(one => !isWithdrawn(Supplement.SiteOf(one.Site)))),
    };

    // JSON can hold a null in any list, which the check then names.
    private static Onsets Dated(Onsets? onsets, Submission submission) =>
        (onsets ?? new()) with { ExtractedAt = onsets?.ExtractedAt ?? submission.ExtractedAt };

    private static ReviewedCases Dated(ReviewedCases? review, Submission submission) =>
        (review ?? new()) with { ExtractedAt = review?.ExtractedAt ?? submission.ExtractedAt };

    /// <summary>An extraction that was counted without the list of reviews has only zeros, and must not undo them.</summary>
    private static bool SaysAnything(ReviewedCases review) =>
        review.ExtractedAt is null || review.Confirmed + review.Rejected > 0;

    private static IEnumerable<Onsets> LatestOfEachSite(IEnumerable<Onsets> onsets) => onsets
        .GroupBy(one => Supplement.SiteOf(one.Site))
        .SelectMany(site => site.GroupBy(one => one.ExtractedAt).MaxBy(extraction => extraction.Key ?? DateTimeOffset.MinValue)!);

    private static bool Changes(Supplement before, SupplementReceived fact)
    {
        var after = before.After(fact);
        return fact.StratumParts is not null
            || after.BaselinePpv != before.BaselinePpv
            || !after.ReviewedCases.ToHashSet().SetEquals(before.ReviewedCases)
            || !after.Onsets.Select(ToJson).ToHashSet().SetEquals(before.Onsets.Select(ToJson));
    }

    private static bool AreSame(StratumParts? one, StratumParts? other) => ToJson(one) == ToJson(other);

    /// <summary>Records compare their lists by reference.</summary>
    private static string ToJson<T>(T value) => JsonSerializer.Serialize(value, SequentialJson.Options);

    private static List<T>? OrNull<T>(IEnumerable<T> items) => items.ToList() is [_, ..] all ? all : null;
}
