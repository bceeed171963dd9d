using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>Finds what is wrong with onsets, chart reviews and the parts of the strata.</summary>
internal static class SupplementCheck
{
    public const int MostProblems = 100;

    private const int MostParts = 6;
    private const int MostReviews = 4_000;

    /// <summary>Over all sites and strata. A study keeps them all in memory.</summary>
    private const int MostDays = 500_000;

    public static IEnumerable<Problem> Problems(StudyState state, SupplementReceived sent) =>
        OfOnsets(state, sent.Onsets ?? []).Concat(OfReviews(state, sent.ReviewedCases ?? [])).Concat(OfParts(sent.StratumParts));

    public static IEnumerable<Problem> PpvFaults(double? share) =>
        share is null or (> 0 and <= 1) ? [] : [new("baselinePpv", "Must be above 0 and at most 1.")];

    private static IEnumerable<Problem> OfOnsets(StudyState state, IReadOnlyList<Onsets> sent)
    {
        var senders = sent.Select(one => one.Site).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var all = state.Supplement.Onsets.Where(one => !senders.Contains(one.Site)).Concat(sent);
        if (all.Sum(one => (long)(one.EventsByDay?.Count ?? 1)) > MostDays)
        {
            yield return new(
                "onsets", Invariant($"A study can hold {MostDays:N0} days of onsets, over all its sites and strata."));
            yield break;
        }

        HashSet<(Source, DateTimeOffset?)> seen = [];
        foreach (var (index, onsets) in sent.Index())
        {
            var field = $"onsets[{index}]";
            if (SiteFault(state, onsets.Site) is { } siteFault)
            {
                yield return new($"{field}.site", siteFault);
            }
            else if (onsets.Stratum is not null && !Name.TryParse(onsets.Stratum, out _, out var stratumFault))
            {
                yield return new($"{field}.stratum", stratumFault);
            }
            else if (!seen.Add((Source.Of(onsets.Site, onsets.Stratum), onsets.ExtractedAt)))
            {
                yield return new(field, "This site and stratum are given twice.");
            }

            if (onsets.EventsByDay is not { Count: >= 2 and <= TemporalScan.MaxDays } days)
            {
                yield return new($"{field}.eventsByDay", Invariant($"Give the events of 2 to {TemporalScan.MaxDays:N0} days."));
            }
            else if (days.Any(events => events is < 0 or > Limits.Count))
            {
                yield return new($"{field}.eventsByDay", Invariant($"Each count must be from 0 to {Limits.Count:N0}."));
            }
        }
    }

    private static IEnumerable<Problem> OfReviews(StudyState state, IReadOnlyList<ReviewedCases> sent)
    {
        if (sent.Count > MostReviews)
        {
            return [new("reviewedCases", Invariant($"Give at most {MostReviews:N0}."))];
        }

        return sent.SelectMany(review => OfReview(state, review));
    }

    private static List<Problem> OfReview(StudyState state, ReviewedCases review)
    {
        var isBinomial = state.Design.Model == Model.Binomial;
        (string Field, string? Fault)[] faults =
        [
            ("site", SiteFault(state, review.Site)),
            ("arm", isBinomial && review.Arm is null ? "A binomial study has two arms. Say which: cases or controls." : null),
            ("arm", !isBinomial && review.Arm is not null ? "Only a binomial study has arms." : null),
            ("confirmed", CountFault(review.Confirmed)),
            ("rejected", CountFault(review.Rejected)),
            ("baselinePpv", isBinomial && review.BaselinePpv is not null ? "A binomial study has no baseline." : null),
        ];
        List<Problem> problems =
        [
            .. faults.Where(one => one.Fault is not null).Select(one => new Problem(one.Field, one.Fault!)),
            .. PpvFaults(review.BaselinePpv),
        ];

        // An extraction may list cases of a period that it does not report yet.
        if (problems is [] && review.ExtractedAt is null && SurplusFault(state, review) is { } surplus)
        {
            problems.Add(surplus);
        }

        return problems;
    }

    private static Problem? SurplusFault(StudyState state, ReviewedCases review)
    {
        var site = Supplement.SiteOf(review.Site);
        if (site is not null && !state.Sites.Contains(site))
        {
            return new("site", $"The study has no site named {Text.Quote(site.Spelling)}.");
        }

        var total = state.Received.Sources
            .Where(source => site is null || site.Equals(source.Key.Site))
            .Aggregate(default(Counts), (sum, source) => sum + source.Value.Total);
        var coded = review.Arm == Arm.Controls ? total.Controls : total.Observed;
        var reviewed = review.Confirmed + review.Rejected;
        var holder = site is null ? "the study" : $"site {Text.Quote(site.Spelling)}";
        var what = review.Arm switch
        {
            Arm.Cases => "case",
            Arm.Controls => "control",
            _ => "event",
        };
        return reviewed > coded
            ? new("confirmed", Invariant($"These add up to {reviewed:N0}, but {holder} has only {Wording.Count(coded, what)}."))
            : null;
    }

    private static string? CountFault(long? count) =>
        count is >= 0 and <= Limits.Count ? null : "Give the number so far, which may be 0.";

    private static string? SiteFault(StudyState state, string? site)
    {
        if (site is null)
        {
            return null;
        }

        if (!Name.TryParse(site, out var name, out var fault))
        {
            return fault;
        }

        return state.ListedSites.IsEmpty || state.ListedSites.Contains(name)
            ? null
            : $"The study does not list a site named {Text.Quote(name.Spelling)}.";
    }

    private static IEnumerable<Problem> OfParts(StratumParts? parts)
    {
        if (parts is null)
        {
            yield break;
        }

        if (parts.Separator is not (" " or "/"))
        {
            yield return new("stratumParts.separator", "Must be a space or a slash.");
        }

        if (!AreFit(parts.Names))
        {
            yield return new("stratumParts.names", $"Give from 1 to {MostParts} different names.");
        }
    }

    internal static bool AreFit(IReadOnlyList<string>? names) => names is { Count: >= 1 and <= MostParts }
        && names.All(name => Name.TryParse(name, out _, out _))
        && names.Select(Name.Parse).Distinct().Count() == names.Count;
}
