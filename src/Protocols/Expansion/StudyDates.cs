namespace Sequential.Protocols;

/// <summary>The dates that follow from a protocol for one study. Each is a day that the sites' extractions must cover.</summary>
/// <param name="FirstData">When the study can first have something to test.</param>
/// <param name="LastDay">When it ends, if its limit has not ended it. Null if the protocol has no end.</param>
public sealed record StudyDates(DateOnly FirstData, DateOnly? LastDay)
{
    internal static StudyDates Of(Protocol protocol, ProtocolStudy study, Registration own)
    {
        var risk = study.Outcome.RiskWindow;
        var control = study.ControlWindow;
        var delay = ReportingDelay.Parse(own.ReportingDelay)?.Days ?? 0;
        if (study.Comparator.Kind == ComparatorKind.Self)
        {
            // Self-controlled counts belong to the period of their doses, and wait for all of that period's windows.
            var wait = Math.Max(risk.Last, control?.Last ?? 0) + delay;
            var first = EndOfPeriod(EndOfPeriod(protocol.Start).AddDays(wait));
            return new(first.AddDays(protocol.Lag), LastDayOf(protocol.End is { } end ? EndOfPeriod(end).AddDays(wait) : null));
        }

        // Concurrent sets begin once someone is in each window, and end with the last risk day.
        var firstWithData = protocol.Start.AddDays(Math.Max(risk.First, control?.First ?? 0));
        return new(EndOfPeriod(firstWithData).AddDays(protocol.Lag), LastDayOf(protocol.End?.AddDays(risk.Last + delay)));

        DateOnly EndOfPeriod(DateOnly day) => protocol.Period.Around(day).To;

        // Counting reports only whole periods, and only once the lag has passed.
        DateOnly? LastDayOf(DateOnly? lastOnRecord)
        {
            var lastCounted = lastOnRecord is { } day && protocol.Lag > 0 ? EndOfPeriod(day).AddDays(protocol.Lag) : lastOnRecord;
            return own.LastDay ?? protocol.FollowUntil ?? lastCounted;
        }
    }
}
