using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>Makes again, from their logs, the rows of the read model that the first release wrote.</summary>
internal sealed partial class OutdatedRows(Database database, EventLog log, ILogger<OutdatedRows> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            var keys = database.Command("select key from sequential.studies where study -> 'evidence' is null")
                .Rows(row => row.GetString(0), stoppingToken);
            foreach (var key in await keys.ToListAsync(stoppingToken))
            {
                await RenewAsync(key, stoppingToken);
            }
        }
        catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
        {
            LogLeft(fault);
        }
    }

    private async Task RenewAsync(string key, CancellationToken cancellation)
    {
        await using var session = database.Store.LightweightSession();
        try
        {
            ReadModel.WriteStudies(
                session, await log.LoadAsync(key, default, cancellation) is { } study ? [ListedRows.Of(study)] : []);
        }
        catch (UnreadableEventException)
        {
            // The study says so to whoever asks for it, and must not hold up the others.
        }

        await session.SaveChangesAsync(cancellation);
    }

    [LoggerMessage(LogLevel.Warning, "Some studies' listings stay outdated until the next start, or 'sequential rebuild'")]
    private partial void LogLeft(Exception fault);
}
