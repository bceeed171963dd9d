using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Onsets, chart reviews or the parts of the strata were received. None of them changes the test.</summary>
public sealed record SupplementReceived : StudyEvent
{
    public IReadOnlyList<Onsets>? Onsets { get; init; }

    public IReadOnlyList<ReviewedCases>? ReviewedCases { get; init; }

    public StratumParts? StratumParts { get; init; }

    /// <summary>The version of the submission that brought it, with which it is withdrawn.</summary>
    public long? SentWith { get; init; }
}

/// <summary>What stands beside a study's counts, and helps to judge them.</summary>
public sealed record Supplement
{
    public static Supplement None { get; } = new();

    /// <summary>Each site's latest.</summary>
    public ImmutableList<Onsets> Onsets { get; init; } = [];

    /// <summary>The latest for each site and arm, oldest first.</summary>
    public ImmutableList<ReviewedCases> ReviewedCases { get; init; } = [];

    /// <summary>The latest that a review gave.</summary>
    public double? BaselinePpv { get; init; }

    public StratumParts? StratumParts { get; init; }

    /// <summary>An extraction never replaces what a later one said, so the order of arrival does not matter.</summary>
    internal Supplement After(SupplementReceived received)
    {
        var next = this with { StratumParts = received.StratumParts ?? StratumParts };
        next = (received.Onsets ?? []).GroupBy(onsets => SiteOf(onsets.Site)).Aggregate(next, WithOnsets);
        return (received.ReviewedCases ?? []).Aggregate(next, WithReview);
    }

    internal static Name? SiteOf(string? site) => site is null ? null : Name.Parse(site);

    private static Supplement WithOnsets(Supplement before, IGrouping<Name?, Onsets> sent)
    {
        var standing = before.Onsets.FindAll(onsets => Equals(SiteOf(onsets.Site), sent.Key));
        if (standing.Exists(onsets => onsets.ExtractedAt > sent.First().ExtractedAt))
        {
            return before;
        }

        return before with { Onsets = before.Onsets.RemoveRange(standing).AddRange(sent) };
    }

    private static Supplement WithReview(Supplement before, ReviewedCases sent)
    {
        // Counts of the whole study take the place of every site's.
        var replaced = before.ReviewedCases.FindAll(
            standing => standing.Arm == sent.Arm && (sent.Site is null || Equals(SiteOf(standing.Site), SiteOf(sent.Site))));
        if (replaced.Exists(standing => standing.ExtractedAt > sent.ExtractedAt))
        {
            return before;
        }

        return before with
        {
            ReviewedCases = before.ReviewedCases.RemoveRange(replaced).Add(sent with { BaselinePpv = null }),
            BaselinePpv = sent.BaselinePpv ?? before.BaselinePpv,
        };
    }
}
