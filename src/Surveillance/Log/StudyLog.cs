using System.Collections.Immutable;

namespace Sequential.Surveillance;

/// <summary>A study as far as its log has been read.</summary>
public sealed record StudyLog(StudyState State, Head Head)
{
    /// <summary>The signals raised by the events that were read, which are all of them unless a checkpoint came first.</summary>
    public ImmutableList<Signal> Signals { get; init; } = [];

    /// <exception cref="UnreadableEventException">The event is unknown or cannot follow <paramref name="log"/>.</exception>
    public static StudyLog Read(StudyLog? log, RecordedEvent recorded) => Read(log, recorded, recorded.Read());

    /// <summary>Reads a whole log. Withdrawals that follow one another are replayed together.</summary>
    /// <exception cref="UnreadableEventException">The log holds an event that this version cannot apply.</exception>
    public static async ValueTask<StudyLog?> ReadAsync(IAsyncEnumerable<RecordedEvent> events, CancellationToken cancellation)
    {
        StudyLog? log = null;
        RecordedEvent? unread = null;
        await foreach (var next in events.WithCancellation(cancellation))
        {
            log = unread is null ? null : Read(log, unread, unread.Read(), next);
            unread = next;
        }

        return unread is null ? null : Read(log, unread);
    }

    /// <summary>Notes what only the record of an event can tell: who caused it, when, and under which hash.</summary>
    /// <param name="state">The study after the event, or after the rest of its commit too.</param>
    /// <param name="signals">The signals before the event.</param>
    /// <param name="fact">The event.</param>
    /// <param name="recorded">Its record.</param>
    public static StudyLog After(StudyState state, ImmutableList<Signal> signals, StudyEvent fact, RecordedEvent recorded)
    {
        var raised = fact switch
        {
            LookTaken { Look: { Decision: Decision.Signal } look } => SignalOf(state, look, recorded),
            HistoryCorrected { Replayed.Raises: true } when state.Signal is { } look => SignalOf(state, look, recorded),
            _ => null,
        };
        if (fact is HistoryCorrected { Replayed.Retracts: true, Reason: var reason } && signals is [.., var lost])
        {
            var retracted = new Retracted(recorded.At, recorded.By, reason, recorded.Version, recorded.Hash, raised?.Id);
            signals = signals.SetItem(signals.Count - 1, lost with { Retracted = retracted });
        }

        if (fact is HistoryCorrected or SitesAmended or LimitAmended && state.Corrections is [.., var made] all)
        {
            state = state with { Corrections = all.SetItem(all.Count - 1, made with { At = recorded.At, By = recorded.By }) };
        }

        if (fact is ReportsReceived or ReportsWithdrawn)
        {
            state = state with { Recent = state.Recent.After(fact, recorded.Submission) };
        }

        return new(state, Head.Of(recorded)) { Signals = raised is null ? signals : signals.Add(raised) };
    }

    /// <summary>The message for a signal that is retracted. Its id is the half of the event's hash that no signal uses.</summary>
    public static Retraction RetractionOf(Signal signal, Retracted retracted) => new()
    {
        Id = new Guid(Convert.FromHexString(retracted.HeadHash.AsSpan(32)), bigEndian: true),
        SignalId = signal.Id,
        Study = signal.Study,
        At = retracted.At,
        By = retracted.By,
        Reason = retracted.Reason,
        ReplacedBy = retracted.ReplacedBy,
        Version = retracted.Version,
        HeadHash = retracted.HeadHash,
    };

    /// <remarks>Give <paramref name="next"/> only if it will be read too: the state between the two may be of no use.</remarks>
    internal static StudyLog Read(StudyLog? log, RecordedEvent recorded, StudyEvent fact, RecordedEvent? next = null)
    {
        if (recorded.Version != (log?.Head.Version ?? 0) + 1 || recorded.PreviousHash != log?.Head.Hash)
        {
            throw new UnreadableEventException(recorded, "it does not follow the event before it.");
        }

        try
        {
            var state = log is not null && fact is ReportsWithdrawn { Replayed.Raises: false } first
                && next?.Type == recorded.Type
                ? Replay.Postpone(log.State, first)
                : (log?.State).Evolve(fact);
            return After(state, log?.Signals ?? [], fact, recorded);
        }
        catch (Exception fault)
            when (fault is InvalidDataException or FormatException or ArgumentException or OverflowException
                or KeyNotFoundException)
        {
            throw new UnreadableEventException(recorded, fault.Message);
        }
    }

    private static Signal SignalOf(StudyState state, Look look, RecordedEvent recorded) =>
        new()
        {
            Id = new Guid(Convert.FromHexString(recorded.Hash.AsSpan(0, 32)), bigEndian: true),
            Study = state.Registration.Study,
            Title = state.Description.Title,
            Product = state.Description.Product,
            Outcome = state.Description.Outcome,
            Look = look.Number,
            Period = look.Period,
            Direction = look.Direction,
            Anytime = state.Tests.EndedWith?.ToAnytime(state.Design),
            Adjusted = state.Tests.Adjusted,
            Controls = look.Controls,
            Observed = look.Observed,
            Expected = look.Expected,
            Rr = look.Rr,
            Llr = look.Llr,
            CriticalValue = (look.Direction == Direction.Lower ? state.Registration.LowerCriticalValue : null)
                ?? state.Registration.CriticalValue,
            EventsToSignal = look.Threshold().GetValueOrDefault(),
            At = recorded.At,
            Version = recorded.Version,
            HeadHash = recorded.Hash,
            Notice = look.Direction.Caveat(),
        };
}
