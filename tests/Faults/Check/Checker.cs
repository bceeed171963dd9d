namespace Sequential.Faults;

/// <summary>Holds what is stored against what was sent, and so catches a history that is false but consistent.</summary>
internal sealed class Checker(Evidence evidence, CancellationToken cancellation)
{
    private readonly OfflineNetwork _replay = new(cancellation);
    private readonly List<Violation> _violations = [];
    private readonly HashSet<Sent> _stored = [];
    private readonly List<Sent> _sent = [.. evidence.Journal.Submissions.Values.Where(sent => sent.Tries > 0)];

    public List<Violation> Check()
    {
        var byId = _sent.ToLookup(sent => (sent.Study, sent.Id));
        foreach (var (study, registration) in evidence.Journal.Studies)
        {
            cancellation.ThrowIfCancellationRequested();
            CheckChain(study);
            var books = new Books(registration);
            var inStoredOrder = Identify(study, books, byId);
            CheckLooks(study, registration, inStoredOrder, books);
            if (evidence.Journal.QueueOnly.Contains(study))
            {
                CheckOrder(inStoredOrder);
            }
        }

        foreach (var log in evidence.Logs.Where(log => !evidence.Journal.Studies.ContainsKey(log.First().Study)))
        {
            Add(Breach.NeverSent, $"{log.Key} was never registered.");
        }

        foreach (var body in evidence.Rejected.Except(_sent.Where(sent => sent.Places.Count > 0).Select(sent => sent.Body)))
        {
            Add(Breach.NeverSent, $"This was rejected, but never published: {body}");
        }

        _sent.ForEach(sent => CheckFate(sent, byId[(sent.Study, sent.Id)]));
        CheckSignals();
        return _violations;
    }

    /// <summary>What the check covered. Call it afterwards.</summary>
    public IEnumerable<string> Describe()
    {
        var fates = _sent.ToLookup(evidence.FateOf);
        var (acknowledged, refused, unknown) = (fates[Fate.Acknowledged], fates[Fate.Refused], fates[Fate.Unknown]);
        yield return $"Sent {Reports(_sent):N0} simulated reports for {evidence.Journal.Studies.Count:N0} studies, "
            + $"in {_sent.Count:N0} submissions and {_sent.Sum(sent => sent.Tries):N0} tries.";
        yield return $"Acknowledged: {acknowledged.Count():N0}, of which {acknowledged.Count(sent => sent.Doubts > 0):N0} had "
            + $"been in doubt. Refused: {refused.Count():N0}. "
            + $"Unknown: {unknown.Count():N0}, of which {unknown.Count(_stored.Contains):N0} were stored.";
        yield return $"Stored {Reports(_stored):N0} reports, {evidence.Events.Count(next => next.Read() is LookTaken):N0} looks "
            + $"and {evidence.Events.Count(Evidence.IsSignal):N0} signals. The subscriber got {evidence.Signals.Count:N0}.";

        static int Reports(IEnumerable<Sent> submissions) => submissions.Sum(sent => sent.Reports.Count());
    }

    private void CheckChain(string study)
    {
        RecordedEvent? before = null;
        foreach (var recorded in evidence.Logs[study])
        {
            if (recorded.Version != (before?.Version ?? 0) + 1 || recorded.PreviousHash != before?.Hash
                || recorded.Hash != Chain.HashOf(recorded))
            {
                Add(Breach.BrokenChain, $"{study}, version {recorded.Version}.");
            }

            before = recorded;
        }

        if (before is null)
        {
            Add(Breach.Lost, $"{study} was registered, but has no log.");
        }
    }

    /// <summary>Finds, for each stored submission, the one that was sent.</summary>
    private List<Sent> Identify(string study, Books books, ILookup<(string, string), Sent> byId)
    {
        List<Sent> found = [];
        HashSet<string?> ids = [];
        foreach (var stored in evidence.Facts<ReportsReceived>(study))
        {
            var candidates = byId[(study, stored.Id ?? "")];
            if (!ids.Add(stored.Id))
            {
                Add(Breach.Doubled, $"{study}, submission {stored.Id} is stored again.");
            }
            else if (candidates.FirstOrDefault(sent => books.Records(stored, sent)) is { } sent)
            {
                books.Enter(sent);
                found.Add(sent);
                _stored.Add(sent);
            }
            else
            {
                Add(candidates.Any() ? Breach.Altered : Breach.NeverSent, $"{study}, submission {stored.Id} was not sent so.");
            }
        }

        return found;
    }

    private void CheckLooks(string study, Registration registration, List<Sent> inStoredOrder, Books books)
    {
        _replay.Register(study, registration, dryRun: false);
        inStoredOrder.ForEach(sent => _replay.Submit(sent.Submission, dryRun: false));
        var replayed = _replay.WithLooks(study).Looks ?? [];
        var stored = evidence.Facts<LookTaken>(study).Select(taken => taken.Look).ToList();
        if (!stored.SequenceEqual(replayed))
        {
            var same = stored.Zip(replayed).TakeWhile(pair => pair.First == pair.Second).Count();
            Add(Breach.WrongLook, $"{study} has [{stored.ElementAtOrDefault(same)}], not [{replayed.ElementAtOrDefault(same)}].");
        }
        else if ((stored.LastOrDefault()?.Observed ?? 0) != books.Counted)
        {
            Add(Breach.WrongLook, $"{study} ends with {stored.LastOrDefault()?.Observed} events, not {books.Counted}.");
        }
    }

    /// <summary>A message that was published again after a doubt may have entered the queue at either place.</summary>
    private void CheckOrder(List<Sent> inStoredOrder)
    {
        var reached = 0L;
        foreach (var sent in inStoredOrder)
        {
            if (sent.Places.FindIndex(place => place > reached) is >= 0 and var index)
            {
                reached = sent.Places[index];
            }
            else
            {
                Add(Breach.Reordered, $"{sent} is stored after one that was published later.");
            }
        }
    }

    private void CheckFate(Sent sent, IEnumerable<Sent> underSameId)
    {
        var (fate, isStored) = (evidence.FateOf(sent), _stored.Contains(sent));
        if (!isStored && (fate == Fate.Acknowledged || sent.HasReceipt))
        {
            Add(Breach.Lost, $"{sent} was acknowledged, but is not stored.");
        }
        else if (isStored && (fate == Fate.Refused || !sent.IsValid))
        {
            Add(Breach.RefusedYetStored, $"{sent} is stored, though it was {(sent.IsValid ? "refused" : "invalid")}.");
        }
        else if (fate == Fate.Refused && sent.IsValid && !underSameId.Any(_stored.Contains))
        {
            Add(Breach.WrongAnswer, $"{sent} was refused, though it is valid and its id is free.");
        }
        else if (sent.FirstReceipts > 1 || sent is { Tries: 1, HasReceipt: true, FirstReceipts: 0 })
        {
            Add(Breach.WrongAnswer, $"{sent} was sent {sent.Tries} times, and answered as new {sent.FirstReceipts} times.");
        }
    }

    private void CheckSignals()
    {
        var raised = evidence.Events.Where(Evidence.IsSignal).Select(next =>
        {
            var look = ((LookTaken)next.Read()).Look;
            return (next.Study, next.Version, next.Hash, look.Number, look.Period, look.Observed, look.Expected, look.Llr);
        }).ToList();
        var published = evidence.Signals.Select(next =>
            (next.Study, next.Version, next.HeadHash, next.Look, next.Period, next.Observed, next.Expected, next.Llr)).ToList();
        foreach (var signal in raised.Except(published))
        {
            Add(Breach.SignalMissing, $"{signal} is stored, but was not published.");
        }

        foreach (var signal in published.Except(raised))
        {
            Add(Breach.SignalInvented, $"{signal} was published, but is not stored.");
        }

        foreach (var study in evidence.Signals.Distinct().CountBy(signal => signal.Study).Where(study => study.Value > 1))
        {
            Add(Breach.SignalInvented, $"{study.Key} has {study.Value} different signal messages.");
        }
    }

    private void Add(Breach breach, string detail) => _violations.Add(new(breach, detail));
}
