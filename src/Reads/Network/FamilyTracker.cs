namespace Sequential.Reads;

/// <summary>Keeps one family's list up with its studies, apart from every other family's.</summary>
/// <remarks>Its work outlives the request that began it, so that the next one finds it done.</remarks>
internal sealed class FamilyTracker(FamilyAssessor assessor, CancellationToken stopping)
{
    private readonly Lock _lock = new();
    private Members? _wanted;
    private Run? _running;

    /// <summary>The last list that was finished, and the rows that it was made from.</summary>
    public Result? Latest { get; private set; }

    public bool IsBehind => Latest?.Stamp != _wanted?.Stamp;

    /// <summary>Notes the family's present studies, and stops work that they have made useless.</summary>
    public void Follow(Members members)
    {
        lock (_lock)
        {
            _wanted = members;

            // Under a steady flow of reports no run would ever end, so one that follows a stopped run is left to finish.
            if (_running is { MayBeStopped: true } run && run.Stamp != members.Stamp)
            {
                run.Stop.Cancel();
            }
        }
    }

    /// <summary>Stops all work, since the family has no studies any more.</summary>
    public void End()
    {
        lock (_lock)
        {
            _running?.Stop.Cancel();
        }
    }

    /// <summary>The list of the studies that were last noted, or of later ones.</summary>
    public async Task<Outcome<Family>> ListAsync(CancellationToken cancellation)
    {
        var asked = _wanted!;
        while (true)
        {
            if (Latest is { } latest && (latest.Reading >= asked.Reading || latest.Stamp == _wanted?.Stamp))
            {
                return latest.Family;
            }

            stopping.ThrowIfCancellationRequested();
            if (await Start().WaitAsync(cancellation) is { } refusal)
            {
                return refusal;
            }
        }
    }

    /// <summary>Starts a run, unless one is under way or none is needed.</summary>
    /// <returns>The end of that run, with its refusal if it has one.</returns>
    public Task<Refusal?> Start()
    {
        lock (_lock)
        {
            if (_running is null && IsBehind)
            {
                _running = Begin(_wanted!, mayBeStopped: true);
            }

            return _running?.Ended ?? Task.FromResult<Refusal?>(null);
        }
    }

    private Run Begin(Members members, bool mayBeStopped)
    {
        var stop = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        return new(members.Stamp, mayBeStopped, stop, Task.Run(() => RunAsync(members, stop), CancellationToken.None));
    }

    private async Task<Refusal?> RunAsync(Members members, CancellationTokenSource stop)
    {
        var wasOvertaken = false;
        try
        {
            var assessed = await assessor.AssessAsync(members.Studies, stop.Token);
            if (!assessed.IsRefused)
            {
                Latest = new(members.Stamp, members.Reading, assessed.Value);
            }

            return assessed.Refusal;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            wasOvertaken = !stopping.IsCancellationRequested && _wanted != members;
            return null;
        }
        finally
        {
            lock (_lock)
            {
                stop.Dispose();
                _running = wasOvertaken && IsBehind ? Begin(_wanted!, mayBeStopped: false) : null;
            }
        }
    }

    /// <summary>A family's studies at one reading of the read model.</summary>
    /// <param name="Stamp">The same for as long as their rows are.</param>
    /// <param name="Reading">Counts the readings, so that a later one is known as such.</param>
    /// <param name="Studies">The studies.</param>
    public sealed record Members(ListStamp Stamp, long Reading, IReadOnlyList<Study> Studies);

    public sealed record Result(ListStamp Stamp, long Reading, Family Family);

    private sealed record Run(ListStamp Stamp, bool MayBeStopped, CancellationTokenSource Stop, Task<Refusal?> Ended);
}
