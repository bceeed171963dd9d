namespace Sequential.Surveillance;

/// <summary>A submission's reports, in the parts that are applied one after another.</summary>
/// <param name="Parts">Each in period order.</param>
/// <param name="LeftOut">How many rows had an empty arm.</param>
internal sealed record Extractions(List<List<CheckedReport>> Parts, int LeftOut)
{
    public IEnumerable<CheckedReport> Reports => Parts.SelectMany(part => part);

    /// <summary>
    /// One part for each time, if any report is given again at another. Otherwise the times only date the reports.
    /// </summary>
    public static List<List<CheckedReport>> Split(List<CheckedReport> inPeriodOrder) =>
        inPeriodOrder.Exists(report => report.Entry.ExtractedAt != inPeriodOrder[0].Entry.ExtractedAt)
        && inPeriodOrder.Where(report => report.Entry.ExtractedAt is not null)
            .GroupBy(report => (report.Source, report.Entry.Period), report => report.Entry.ExtractedAt)
            .Any(times => times.Distinct().Skip(1).Any())
            ? [.. inPeriodOrder.GroupBy(report => report.Entry.ExtractedAt).OrderBy(part => part.Key)
                .Select(part => part.ToList())]
            : [inPeriodOrder];
}
