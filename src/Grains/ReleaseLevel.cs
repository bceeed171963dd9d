using System.Globalization;

namespace Sequential.Grains;

/// <summary>Keeps a cluster of mixed releases safe: nothing is stored that one of its nodes would not understand.</summary>
/// <remarks>
/// A silo's name in the membership table gives its level. The first release's names give none, and it is level 1.
/// </remarks>
public sealed class ReleaseLevel(IClusterMembershipService membership, Database database)
{
    /// <summary>Parked messages, and senders that are bound to sites.</summary>
    public const int GuardedFeed = 2;

    internal const int Current = GuardedFeed;

    private const string Prefix = "level";

    private static readonly Refusal Upgrading =
        Refusal.Unavailable("A node of an earlier release is still in the cluster. Finish the upgrade, and try again.");

    private int _recorded = 1;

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
        var members = membership.CurrentSnapshot.Members.Values;
        if (members.Any(member => member.Status != SiloStatus.Dead && LevelOf(member.Name) < level))
        {
            return Upgrading;
        }

        if (_recorded < level)
        {
            await database.DurablyAsync(
                "insert into sequential.levels (level) values ($1) on conflict do nothing", [level], _ => 0);
            _recorded = level;
        }

        return null;
    }

    internal static string NewSiloName() => $"{Prefix}{Current}-{Guid.NewGuid():N}"[..20];

    private static int LevelOf(string? siloName) =>
        siloName?.StartsWith(Prefix, StringComparison.Ordinal) == true
        && int.TryParse(siloName[Prefix.Length..].Split('-')[0], CultureInfo.InvariantCulture, out var level)
            ? level
            : 1;
}
