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
            if (evidence.Journal.Seasons.TryGetValue(study, out var season))
            {
                CheckSeason(study, season, byId);
                continue;
            }

            var books = new Books(registration);
            var (inStoredOrder, inForce) = Identify(study, books, byId);
            CheckLooks(study, registration, inForce, books.Counted);
            CheckWithdrawals(study);
            if (evidence.Journal.QueueOnly.Contains(study))
            {
                CheckOrder(inStoredOrder);
            }
        }

        var known = evidence.Journal.Studies.Keys.Concat(evidence.Journal.CheckedApart);
        foreach (var stranger in evidence.Logs.Select(log => log.First().Study).Except(known))
        {
            Add(Breach.NeverSent, $"{stranger} was never registered.");
        }

        foreach (var body in evidence.Rejected.Except(_sent.Where(sent => sent.Places.Count > 0).Select(sent => sent.Body)))
        {
            Add(Breach.NeverSent, $"This was rejected, but never published: {body}");
        }

        _sent.ForEach(sent => CheckFate(sent, byId[(sent.Study, sent.Id)]));
        _violations.AddRange(SignalCheck.Of(evidence));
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
        yield return $"Stored {evidence.Events.Count(next => next.Read() is ReportsWithdrawn):N0} withdrawals, which retracted "
            + $"{evidence.Events.Count(Evidence.IsRetraction):N0} signals. The subscriber got {evidence.Retractions.Count:N0}.";
        yield return $"Of these studies, {evidence.Journal.Seasons.Count:N0} got restated weeks by queue, in many orders of the "
            + "sites, and were held against the looks of the pooled file.";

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

    /// <summary>Finds, for each stored submission, the one that was sent, and what the withdrawals left of it.</summary>
    private (List<Sent> Found, List<Submission> InForce) Identify(string study, Books books, ILookup<(string, string), Sent> byId)
    {
        var (found, inForce, ids) = (new List<Sent>(), new List<Submission>(), new HashSet<string?>());
        foreach (var fact in evidence.Facts<StudyEvent>(study))
        {
            if (fact is ReportsWithdrawn { Period: var period })
            {
                books.Withdraw(period);
                inForce =
                    inForce.ConvertAll(one => one with { Reports = [.. one.Reports!.Where(next => next!.Period != period)] });
            }

            if (fact is not ReportsReceived stored)
            {
                continue;
            }

            var candidates = byId[(study, stored.Id ?? "")];
            if (!ids.Add(stored.Id))
            {
                Add(Breach.Doubled, $"{study}, submission {stored.Id} is stored again.");
            }
            else if (candidates.FirstOrDefault(sent => books.Records(stored, sent)) is { } sent)
            {
                books.Enter(sent);
                found.Add(sent);
                inForce.Add(sent.Submission);
                _stored.Add(sent);
            }
            else
            {
                Add(candidates.Any() ? Breach.Altered : Breach.NeverSent, $"{study}, submission {stored.Id} was not sent so.");
            }
        }

        return (found, inForce);
    }

    private void CheckWithdrawals(string study)
    {
        var stored = evidence.Facts<ReportsWithdrawn>(study).ToList();
        foreach (var sent in evidence.Journal.Withdrawals.Values.Where(sent => sent.Study == study))
        {
            var least = sent.IsAcknowledged ? 1 : 0;
            var times = stored.RemoveAll(one => (one.Period, one.Reason) == (sent.Withdrawal.Period, sent.Withdrawal.Reason));
            if (times < least || times > least + sent.Doubts)
            {
                Add(times < least ? Breach.Lost : Breach.Doubled, $"{sent} is stored {times} times.");
            }
        }

        stored.ForEach(one => Add(Breach.NeverSent, $"{study}, withdrawal '{one.Reason}' was not sent so."));
    }

    /// <summary>In whatever order its extractions came, a study must have the looks of one file with all of them.</summary>
    private void CheckSeason(string study, Season season, ILookup<(string, string), Sent> byId)
    {
        foreach (var (id, times) in evidence.Facts<ReportsReceived>(study).CountBy(stored => stored.Id ?? ""))
        {
            _stored.UnionWith(byId[(study, id)]);
            if (times > 1 || !byId.Contains((study, id)))
            {
                Add(times > 1 ? Breach.Doubled : Breach.NeverSent, $"{study}, submission {id} is stored {times} times.");
            }
        }

        CheckLooks(study, season.Registration, [new() { Study = study, Reports = season.Pooled }], season.Observed);
        if (evidence.Looks(study).Count != Season.Looks)
        {
            Add(Breach.WrongLook, $"{study} has {evidence.Looks(study).Count} looks in {Season.Looks} weeks.");
        }
    }

    private void CheckLooks(string study, Registration registration, List<Submission> inForce, long observed)
    {
        _replay.Register(study, registration, dryRun: false);
        inForce.ForEach(submission => _replay.Submit(submission, dryRun: false));
        var replayed = _replay.WithLooks(_replay.Recorded(study)).Looks ?? [];
        var stored = evidence.Looks(study);
        if (!stored.SequenceEqual(replayed))
        {
            var same = stored.Zip(replayed).TakeWhile(pair => pair.First == pair.Second).Count();
            Add(Breach.WrongLook, $"{study} has [{stored.ElementAtOrDefault(same)}], not [{replayed.ElementAtOrDefault(same)}].");
        }
        else if ((stored.LastOrDefault()?.Observed ?? 0) != observed)
        {
            Add(Breach.WrongLook, $"{study} ends with {stored.LastOrDefault()?.Observed} events, not {observed}.");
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

    private void Add(Breach breach, string detail) => _violations.Add(new(breach, detail));
}
