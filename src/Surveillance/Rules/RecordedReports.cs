using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>Holds a part of a recorded event's reports against what the rules make of them today.</summary>
internal static class RecordedReports
{
    /// <summary>What, sent again, would be received as these reports.</summary>
    public static Submission AsSent(ReportsReceived recorded, IEnumerable<ReceivedReport?> part) => new()
    {
        Cumulative = recorded.Cumulative,
        Weeks = recorded.Weeks,
        Reports = [.. part.SelectMany(report => report?.AsSent() ?? throw new JsonException("One of its reports is null."))],
    };

    /// <summary>Refuses a part's problem, at the report's place in the whole event.</summary>
    public static Refusal Placed(Problem problem, int reportsBefore) =>
        Refusal.Invalid([problem with { Report = reportsBefore + problem.Report }]);

    /// <returns>What is wrong with the record, or null if it says what the rules do.</returns>
    public static Refusal? Mismatch(IReadOnlyList<ReceivedReport> recorded, List<CheckedReport> decided, int reportsBefore)
    {
        var expected = decided.ConvertAll(report => report.Report);
        var index = recorded.Zip(expected).TakeWhile(pair => AreAlike(pair.First, pair.Second)).Count();
        if (index == recorded.Count)
        {
            return null;
        }

        var report = recorded[index];
        var place = $"reports[{reportsBefore + index}]";
        var again =
            expected.Find(other => (other.Period, other.Site, other.Stratum) == (report.Period, report.Site, report.Stratum));
        var message = again is not null && Difference.Between(report, again) is { } difference
            ? $"Worked out again, it differs: {place}.{difference}."
            : $"The rules would not record {place} here: it says nothing new, is misspelt or is out of order.";
        return new(RefusalKind.Unreadable, [new("", message)]);
    }

    // A record's equality compares its list of groups by reference.
    private static bool AreAlike(ReceivedReport one, ReceivedReport other) =>
        one == other || (one.Groups is not null && Difference.Between(one, other) is null);
}
