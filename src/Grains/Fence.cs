using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Npgsql;

namespace Sequential.Grains;

/// <summary>Ends the database sessions of evicted silos.</summary>
/// <remarks>
/// A silo that freezes or is cut off in mid-commit keeps its connections, and so its locks. Every commit that needs one of those
/// rows would wait, and with it all that are queued behind it. A time-out for idle transactions would miss a statement that was
/// half sent, and would end slow exports.
/// </remarks>
internal sealed partial class Fence(
    Database database, IClusterMembershipService membership, TimeProvider clock, ILogger<Fence> logger) : BackgroundService
{
    /// <summary>The first key of the advisory lock that marks a session. The second is its silo's.</summary>
    private const int Marks = 0x5345_5103;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    /// <summary>The statement by which a session says whose it is. The lock is shared, so nothing ever waits for it.</summary>
    public static string Mark(SiloAddress silo) =>
        FormattableString.Invariant($"select pg_advisory_lock_shared({Marks}, {KeyOf(silo)})");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        HashSet<SiloAddress> fenced = [];
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stoppingToken))
        {
            var dead = snapshot.Members.Values
                .Where(member => member.Status == SiloStatus.Dead).Select(member => member.SiloAddress).ToHashSet();
            int[] keys = [.. dead.Except(fenced).Select(KeyOf)];
            while (keys.Length > 0 && !await TryEndSessionsAsync(keys, stoppingToken))
            {
                await Task.Delay(Pause, clock, stoppingToken);
            }

            fenced = dead;
        }
    }

    // It covers the generation, so a silo that returns on the same port has another key.
    private static int KeyOf(SiloAddress silo) => silo.GetConsistentHashCode() & int.MaxValue;

    /// <returns>False if it should be tried again.</returns>
    private async Task<bool> TryEndSessionsAsync(int[] silos, CancellationToken cancellation)
    {
        try
        {
            // The other pool may be full of the very commits that are waiting.
            await using var end = database.Membership.CreateCommand(
                $"""
                select count(pg_terminate_backend(pid)) from pg_locks
                where locktype = 'advisory' and classid = {Marks} and objid::bigint = any($1) and objsubid = 2
                    and database = (select oid from pg_database where datname = current_database())
                """);
            end.Parameters.Add(new() { Value = silos });
            if (await end.ExecuteScalarAsync(cancellation) is long sessions and > 0)
            {
                LogEnded(sessions);
            }

            return true;
        }
        catch (Exception fault) when (Database.IsUnavailable(fault))
        {
            return false;
        }
        catch (PostgresException refused)
        {
            LogRefused(refused.MessageText);
            return true;
        }
    }

    [LoggerMessage(LogLevel.Information, "Ended {Sessions} database sessions of nodes that are out of the cluster")]
    private partial void LogEnded(long sessions);

    [LoggerMessage(LogLevel.Error, "An evicted node's sessions could not be ended. Give all nodes one database role: {Reason}")]
    private partial void LogRefused(string reason);
}
