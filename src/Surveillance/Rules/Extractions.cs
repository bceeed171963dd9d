namespace Sequential.Surveillance;

/// <summary>A submission's reports, in the parts that are applied one after another.</summary>
/// <param name="Parts">Each in period order.</param>
/// <param name="LeftOut">How many rows had an empty arm.</param>
internal sealed record Extractions(List<List<CheckedReport>> Parts, int LeftOut)
{
    public IEnumerable<CheckedReport> Reports => Parts.SelectMany(part => part);

    /// <summary>
    /// One part for each time, if they are whole or any report is given again at another. Otherwise times only date reports.
    /// </summary>
    public static List<List<CheckedReport>> Split(List<CheckedReport> inPeriodOrder, bool areWhole)
    {
        var hasSeveralTimes = inPeriodOrder.Exists(report => report.Entry.ExtractedAt != inPeriodOrder[0].Entry.ExtractedAt);
        if (!hasSeveralTimes || !(areWhole || IsAnyRestated(inPeriodOrder)))
        {
            return [inPeriodOrder];
        }

        return [.. inPeriodOrder.GroupBy(report => report.Entry.ExtractedAt).OrderBy(part => part.Key)
            .Select(part => part.ToList())];
    }

    private static bool IsAnyRestated(List<CheckedReport> reports)
    {
        Dictionary<(Source, Period), DateTimeOffset> times = [];
        foreach (var (_, source, entry, _) in reports)
        {
            if (entry.ExtractedAt is { } time && !times.TryAdd((source, entry.Period), time)
                && times[(source, entry.Period)] != time)
            {
                return true;
            }
        }

        return false;
    }
}
