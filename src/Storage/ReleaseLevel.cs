using System.Collections.Concurrent;
using Npgsql;

namespace Sequential.Storage;

/// <summary>Keeps a cluster of mixed releases safe: nothing is stored that one of its nodes would not understand.</summary>
/// <remarks>Once a level is recorded, a trigger on the membership table lets no lower one join: see release_levels.sql.</remarks>
public sealed class ReleaseLevel(Database database, TimeProvider clock)
{
    public const int Second = Release.Second;

    public const int Third = Release.Third;

    public const int Current = Release.Third;

    // In Orleans' SiloStatus, 6 is dead.
    private const string Older = "select from sequential.orleans_silos where status <> 6 and sequential.level_of(silo_name) < $1";

    private const string Record = $"""
        with older as ({Older}),
        recorded as (insert into sequential.levels (level) select $1 where not exists (select from older) on conflict do nothing)
        select not exists (select from older)
        """;

    private static readonly Refusal Upgrading =
        Refusal.Unavailable("A node of an earlier release is still in the cluster. Finish the upgrade, and try again.");

    private static readonly TimeSpan Trusted = TimeSpan.FromSeconds(1);

    private int _recorded = Release.First;

    /// <summary>When every node was last seen to be at each level or above.</summary>
    private readonly ConcurrentDictionary<int, long> _reachedAt = [];

    public static string NewSiloName() => $"level{Current}-{Guid.NewGuid():N}"[..20];

    /// <returns>Why this release must not serve the database, or null.</returns>
    public static async Task<string?> FaultAsync(Database database, CancellationToken cancellation) =>
        await database.Command("select from sequential.levels where level > $1", Current).Rows(_ => 0, cancellation)
            .AnyAsync(cancellation)
            ? "A later release of Sequential has stored data here that this one would misread. Run that release, or restore."
            : null;

    /// <summary>Call it before storing what a node below <paramref name="level"/> would not understand.</summary>
    /// <returns>A refusal while there is such a node.</returns>
    public async Task<Refusal?> RequireAsync(int level)
    {
        if (_recorded < level && await database.DurablyAsync(transaction => TryRecordAsync(transaction, level)))
        {
            _recorded = level;
        }

        return _recorded < level ? Upgrading : null;
    }

    /// <summary>Call it before asking for what a node below <paramref name="level"/> would ignore. It records nothing.</summary>
    /// <returns>A refusal while there is such a node.</returns>
    public async Task<Refusal?> AwaitsUpgradeAsync(int level)
    {
        if (_recorded >= level || (_reachedAt.TryGetValue(level, out var seen) && clock.GetElapsedTime(seen) < Trusted))
        {
            return null;
        }

        if (await database.Command(Older, level).Rows(_ => 0).AnyAsync())
        {
            return Upgrading;
        }

        _reachedAt[level] = clock.GetTimestamp();
        return null;
    }

    /// <summary>The highest level, up to <paramref name="wanted"/>, that every node understands.</summary>
    public async Task<int> ReachedAsync(int wanted)
    {
        var reached = wanted;
        while (await AwaitsUpgradeAsync(reached) is not null)
        {
            reached--;
        }

        return reached;
    }

    private static async Task<bool> TryRecordAsync(NpgsqlTransaction transaction, int level)
    {
        await transaction.Command("select sequential.lock_levels()").RunAsync();
        return await transaction.Command(Record, level).Rows(row => row.GetBoolean(0)).SingleAsync();
    }
}
