namespace Sequential.Counting;

/// <summary>
/// The whole periods, from the one that holds the start to the last that ended at least the lag before the extraction.
/// </summary>
/// <param name="Periods">None before the season's first period is whole.</param>
/// <param name="LastDay">The last day of the last whole period, even if that is before the season.</param>
internal sealed record ReportedPeriods(IReadOnlyList<DateRange> Periods, DateOnly LastDay)
{
    public static ReportedPeriods Of(Protocol protocol, DateOnly extractedAt)
    {
        var firstUnknownDay = extractedAt.AddDays(1 - protocol.Lag);
        var lastDay = protocol.Period.Around(firstUnknownDay).From.AddDays(-1);
        List<DateRange> periods = [];
        var period = protocol.Period.Around(protocol.Start);
        while (period.To <= lastDay)
        {
            periods.Add(period);
            period = protocol.Period.Around(period.To.AddDays(1));
        }

        return new(periods, lastDay);
    }
}
