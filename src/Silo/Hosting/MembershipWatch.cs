using Microsoft.Extensions.Hosting;

namespace Sequential.Silo;

/// <summary>Ends a node that knows of a change of membership which the database has lost.</summary>
/// <remarks>
/// Orleans takes a commit that no standby confirmed for a durable one, so a failover can undo a join or an eviction. It would
/// then ignore the table as out of date, and keep a cluster in mind that the other nodes do not share.
/// </remarks>
internal sealed class MembershipWatch(
    IMembershipTable table, IClusterMembershipService membership, ILocalSiloDetails self, Halt halt, TimeProvider clock)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(2), clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                var known = membership.CurrentSnapshot.Version.Value;
                var stored = await table.ReadRowAsync(self.SiloAddress, stoppingToken);
                if (stored.Version.Version < known || stored.Members.Count == 0)
                {
                    halt.Now("The database has lost a change of the cluster's membership, as a failover can.");
                }
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // Orleans reads the same table, and logs why it cannot.
            }
        }
    }
}
