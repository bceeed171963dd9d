namespace Sequential.Faults;

/// <summary>Holds what the subscriber got against the signals and retractions in the logs.</summary>
internal static class SignalCheck
{
    public static IEnumerable<Violation> Of(Evidence evidence)
    {
        var raised =
            from next in evidence.Events.Where(Evidence.IsSignal)
            let look = evidence.Looks(next.Study, next.Version).Last(look => look.Decision == Decision.Signal)
            select (next.Study, next.Version, next.Hash, look.Number, look.Period, look.Observed, look.Expected, look.Llr);
        var published = evidence.Signals.Select(next =>
            (next.Study, next.Version, next.HeadHash, next.Look, next.Period, next.Observed, next.Expected, next.Llr));
        var retracted =
            from next in evidence.Events.Where(Evidence.IsRetraction)
            let lost = evidence.Signals.Where(one => one.Study == next.Study && one.Version < next.Version)
                .MaxBy(one => one.Version)
            select (next.Study, next.Hash, lost?.Id);
        var heard = evidence.Retractions.Select(next => (next.Study, next.HeadHash, (Guid?)next.SignalId));

        // A signal that is delivered again says so if it has been retracted meanwhile.
        var ambiguous = evidence.Signals.Select(signal => signal with { Retracted = null }).Distinct()
            .CountBy(signal => (signal.Study, signal.Version)).Where(one => one.Value > 1)
            .Select(one => new Violation(Breach.SignalInvented, $"{one.Key} has {one.Value} different signal messages."));
        return [.. Compare([.. raised], [.. published]), .. Compare([.. retracted], [.. heard]), .. ambiguous];
    }

    private static IEnumerable<Violation> Compare<T>(List<T> stored, List<T> published) =>
    [
        .. stored.Except(published)
        .Select(one => new Violation(Breach.SignalMissing, $"{one} is stored, but was not published.")),
        .. published.Except(stored)
        .Select(one => new Violation(Breach.SignalInvented, $"{one} was published, but is not stored.")),
    ];
}
