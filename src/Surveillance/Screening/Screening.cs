using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>Holds a valid submission against the calendar and against what its study knows, to catch mistakes.</summary>
/// <remarks>It guards the way in. An audit never screens, so these checks can change without failing a stored history.</remarks>
/// <param name="submission">What was sent.</param>
/// <param name="extraction">The reports of the extraction in it that is screened, in period order.</param>
/// <param name="now">The time of sending.</param>
internal sealed class Screening(Submission submission, List<CheckedReport> extraction, DateTimeOffset now)
{
    /// <returns>A receipt with nothing but the new names and the warnings.</returns>
    public Outcome<Receipt> Of(StudyState before, StudyState after, Reception reception)
    {
        var concerns =
            new Concerns([.. (submission.Allow ?? []).Select(word => Words.Parse<DataCheck>(word).GetValueOrDefault())]);
        var counted = reception.Listed.FindAll(report => report.Report.Effect is ReportEffect.Added or ReportEffect.Revised);
        Timing.Check(before, [.. reception.Redated, .. reception.Listed], now, concerns);
        Magnitudes.Check(before, after, counted, concerns);
        RunningTotals.Check(before, after, counted, concerns);
        Returns.Check(before, counted, concerns);
        Doses.Check(after, submission, counted, concerns);
        DoseDays.Check(after, counted, now, concerns);
        MissingRows.Check(before, after, extraction, concerns);
        Windows.Check(after, counted, now, concerns);

        var sites = NewIn(before.Sites, after.Sites);
        var strata = NewIn(before.Strata, after.Strata);
        if (after.Received.Sources.Count > before.Received.Sources.Count)
        {
            new Respellings(before, submission, counted, concerns).Check(sites, strata);
        }

        if (concerns.Problems.Count > 0)
        {
            return Refusal.Invalid([.. concerns.Problems.OrderBy(problem => problem.Report)]);
        }

        if (submission.Strict == true && Concerns.Strictly(concerns.Warnings) is { } refusal)
        {
            return refusal;
        }

        return new Receipt
        {
            NewSites = sites.ConvertAll(site => site.Spelling),
            NewStrata = strata.ConvertAll(stratum => stratum.Spelling),
            Warnings = concerns.Warnings,
        };
    }

    private static List<Name> NewIn(ImmutableHashSet<Name> known, ImmutableHashSet<Name> all) =>
        all.Count == known.Count
            ? []
            : [.. all.Where(name => !known.Contains(name)).OrderBy(name => name.Key, StringComparer.Ordinal)];
}
