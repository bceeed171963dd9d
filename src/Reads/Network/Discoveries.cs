using Microsoft.Extensions.Hosting;

namespace Sequential.Reads;

/// <summary>The families' lists. Each is worked out by itself, when it is asked for and one of its studies has changed.</summary>
public sealed class Discoveries(
    StudyLists now, PastStudies past, StudyQueries queries, SolverThreads threads, IHostApplicationLifetime host) : IDisposable
{
    /// <summary>A page waits for the lists of a network up to this size. For a larger one it shows the last.</summary>
    private const int SmallNetwork = 1_000;

    private static readonly TimeSpan PageWait = TimeSpan.FromSeconds(5);

    private readonly FamilyAssessor _assessor = new(queries, threads);
    private readonly SemaphoreSlim _reading = new(1);
    private Dictionary<string, FamilyTracker> _families = [];
    private ListStamp? _stamp;
    private long _readings;
    private Assessment? _assembled;

    public async Task<Outcome<DiscoveryList>> ReadAsync(Reading reading, DateTimeOffset? asOf, CancellationToken cancellation)
    {
        var assessed = reading.Fault() ?? await AssessAsync(reading.Family, asOf, cancellation);
        return assessed.IsRefused ? assessed.Refusal : assessed.Value.Read(reading);
    }

    public Task<Outcome<Assessment>> AssessAsync(DateTimeOffset? asOf, CancellationToken cancellation) =>
        AssessAsync(null, asOf, cancellation);

    /// <param name="family">Only this family, which is empty for the studies that have none. By default, all.</param>
    /// <param name="asOf">By default, now.</param>
    /// <param name="cancellation">Ends the wait, and the work on a past list.</param>
    public async Task<Outcome<Assessment>> AssessAsync(string? family, DateTimeOffset? asOf, CancellationToken cancellation)
    {
        if (asOf is not { } time)
        {
            await FollowAsync(cancellation);
            var trackers = _families.Where(one => IsWanted(one.Key));
            return Assemble(await Task.WhenAll(trackers.Select(one => one.Value.ListAsync(cancellation))));
        }

        var then = await past.ListAsync(time, null, null, null, int.MaxValue - 1, cancellation);
        if (then.IsRefused)
        {
            return then.Refusal;
        }

        var families = FamilyAssessment.Families(then.Value.Items).Where(one => IsWanted(one.Key));
        return Assemble(await Task.WhenAll(families.Select(studies => _assessor.AssessAsync(studies, cancellation))));

        bool IsWanted(string key) => family is null || key == FamilyAssessment.KeyOf(family);
    }

    /// <summary>
    /// For a page that must not wait: each family's latest list, if any has one, and whether one is out of date.
    /// </summary>
    public async Task<(Assessment? Assessment, bool IsBehind)> LatestAsync(CancellationToken cancellation)
    {
        var stamp = await now.StampAsync(cancellation);
        if (IsBehind(stamp))
        {
            if (stamp.Studies <= SmallNetwork)
            {
                await Task.WhenAny(RefreshAsync(host.ApplicationStopping), Task.Delay(PageWait, cancellation));
            }
            else if (_reading.CurrentCount > 0)
            {
                // Reading so many rows takes a while, and pages that ask meanwhile must not queue up to do it again.
                _ = RefreshAsync(host.ApplicationStopping);
            }
        }

        var isBehind = IsBehind(stamp);
        List<Family> known = [.. _families.Values.Select(tracker => tracker.Latest?.Family).OfType<Family>()];
        return (known is [] && isBehind ? null : Assemble(known), isBehind);
    }

    public void Dispose() => _reading.Dispose();

    private bool IsBehind(ListStamp stamp) => _stamp != stamp || _families.Values.Any(tracker => tracker.IsBehind);

    private async Task RefreshAsync(CancellationToken stopping)
    {
        await FollowAsync(stopping);
        await Task.WhenAll(_families.Values.Select(tracker => tracker.Start()));
    }

    /// <summary>Tells each family its present studies, if any row has changed.</summary>
    private async Task FollowAsync(CancellationToken cancellation)
    {
        await _reading.WaitAsync(cancellation);
        try
        {
            if (await now.StampAsync(cancellation) == _stamp)
            {
                return;
            }

            var rows = await now.InBriefAsync(cancellation);
            _readings++;
            Dictionary<string, FamilyTracker> families = [];
            foreach (var family in rows.GroupBy(row => FamilyAssessment.KeyOf(row.Study.Family)))
            {
                var tracker = _families.GetValueOrDefault(family.Key) ?? new(_assessor, host.ApplicationStopping);
                tracker.Follow(new(ListStamp.Of(family), _readings, [.. family.Select(row => row.Study)]));
                families.Add(family.Key, tracker);
            }

            foreach (var emptied in _families.Values.Except(families.Values))
            {
                emptied.End();
            }

            _families = families;
            _stamp = ListStamp.Of(rows);
        }
        finally
        {
            _reading.Release();
        }
    }

    private Outcome<Assessment> Assemble(Outcome<Family>[] lists)
    {
        if (Array.Find(lists, list => list.IsRefused)?.Refusal is { } refusal)
        {
            return refusal;
        }

        return Assemble([.. lists.Select(list => list.Value).OfType<Family>()]);
    }

    /// <summary>Every open page asks every few seconds, mostly for the lists that it had.</summary>
    private Assessment Assemble(List<Family> families)
    {
        var assessment = _assembled is { } last && last.IsOf(families) ? last : new(families);
        _assembled = assessment;
        return assessment;
    }
}
