using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Holds a valid submission against the calendar and against what its study knows, to catch mistakes.</summary>
/// <remarks>It guards the way in. An audit never screens, so these checks can change without failing a stored history.</remarks>
internal static class Screening
{
    public static Outcome<Remarks> Of(
        StudyState before, StudyState after, Submission submission, List<CheckedReport> news, DateTimeOffset now)
    {
        var concerns =
            new Concerns([.. (submission.Allow ?? []).Select(word => Words.Parse<DataCheck>(word).GetValueOrDefault())]);
        var counted = news.FindAll(report => report.Report.Effect is ReportEffect.Added or ReportEffect.Revised);
        Timing.Check(before, news, now, concerns);
        Magnitudes.Check(before, after, counted, concerns);
        RunningTotals.Check(before, after, counted, concerns);
        Returns.Check(before, counted, concerns);

        var (sites, strata) = (NewIn(before.Sites, after.Sites), NewIn(before.Strata, after.Strata));
        if (after.Received.Sources.Count > before.Received.Sources.Count)
        {
            new Respellings(before, submission, counted, concerns).Check(sites, strata);
        }

        return concerns.Problems.Count > 0 ? Refusal.Invalid([.. concerns.Problems.OrderBy(problem => problem.Report)])
            : submission.Strict == true && Concerns.Strictly(concerns.Warnings) is { } refusal ? refusal
            : new Remarks(
                sites.ConvertAll(site => site.Spelling), strata.ConvertAll(stratum => stratum.Spelling), concerns.Warnings);
    }

    /// <summary>A problem of one report.</summary>
    public static Problem At(this CheckedReport report, string field, FormattableString message) =>
        new(field, FormattableString.Invariant(message)) { Report = report.Index };

    private static List<Name> NewIn(ImmutableHashSet<Name> known, ImmutableHashSet<Name> all) =>
        all.Count == known.Count
            ? []
            : [.. all.Where(name => !known.Contains(name)).OrderBy(name => name.Key, StringComparer.Ordinal)];
}
