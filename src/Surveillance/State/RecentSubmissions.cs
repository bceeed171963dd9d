using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>What a study remembers of its submissions, in order to tell whether one that only repeats must be recorded.</summary>
/// <remarks>
/// A repeat changes nothing today, but it keeps its reports in force if the import that first brought them is withdrawn. It can
/// go unrecorded only if the same submission is on record, and no report has been replaced or withdrawn since.
/// </remarks>
/// <param name="Standing">The latest of those submissions. One that drops out is only recorded once more.</param>
/// <param name="HasImport">Whether any submission so far was an import's.</param>
public sealed record RecentSubmissions(ImmutableArray<string> Standing, bool HasImport)
{
    private const int Kept = 8;

    public static RecentSubmissions None { get; } = new([], false);

    public static bool IsImport(string submission) =>
        submission.StartsWith(SubmissionRules.ImportPrefix, StringComparison.Ordinal);

    internal bool NeedsRepeatsOf(string submission) => (HasImport || IsImport(submission)) && !Standing.Contains(submission);

    /// <param name="fact">The study's next event.</param>
    /// <param name="submission">What its record names as its submission.</param>
    internal RecentSubmissions After(StudyEvent fact, string submission)
    {
        if (fact is ReportsWithdrawn)
        {
            return this with { Standing = [] };
        }

        if (fact is not ReportsReceived received || !(HasImport || IsImport(submission)))
        {
            return this;
        }

        var onlyAdds = received.Reports.All(report => report.Effect == ReportEffect.Added);
        var others = onlyAdds ? Standing.Remove(submission).TakeLast(Kept - 1) : [];
        return new([.. others, submission], HasImport: true);
    }
}
