namespace Sequential.Surveillance;

/// <summary>A study as far as its log has been read.</summary>
public sealed record StudyLog(StudyState State, Head Head)
{
    /// <exception cref="UnreadableEventException">The event is unknown or cannot follow <paramref name="log"/>.</exception>
    public static StudyLog Read(StudyLog? log, RecordedEvent recorded)
    {
        if (recorded.Version != (log?.Head.Version ?? 0) + 1 || recorded.PreviousHash != log?.Head.Hash)
        {
            throw new UnreadableEventException(recorded, "it does not follow the event before it.");
        }

        try
        {
            return new((log?.State).Evolve(recorded.Read()), Head.Of(recorded));
        }
        catch (Exception fault) when (fault is InvalidDataException or FormatException or ArgumentException or OverflowException)
        {
            throw new UnreadableEventException(recorded, fault.Message);
        }
    }

    /// <summary>
    /// The signal that <paramref name="recorded"/> raises, if any. The description is the one in <paramref name="state"/>.
    /// </summary>
    public static Signal? SignalOf(StudyState state, StudyEvent fact, RecordedEvent recorded) =>
        fact is not LookTaken { Look: { Decision: Decision.Signal } look } ? null : new()
        {
            Id = new Guid(Convert.FromHexString(recorded.Hash.AsSpan(0, 32)), bigEndian: true),
            Study = state.Registration.Study,
            Title = state.Description.Title,
            Product = state.Description.Product,
            Outcome = state.Description.Outcome,
            Look = look.Number,
            Period = look.Period,
            Observed = look.Observed,
            Expected = look.Expected,
            Rr = look.Rr,
            Llr = look.Llr,
            CriticalValue = state.Registration.CriticalValue,
            EventsToSignal = look.EventsToSignal.GetValueOrDefault(),
            At = recorded.At,
            Version = recorded.Version,
            HeadHash = recorded.Hash,
        };
}
