using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Sequential.Storage;

/// <summary>Makes again, from their logs, the rows of the read model that an earlier release wrote without a figure.</summary>
internal sealed partial class OutdatedRows(Database database, EventLog log, ILogger<OutdatedRows> logger) : BackgroundService
{
    private const string Outdated = """
        select key from sequential.studies
        where study -> 'evidence' is null
           or (study ->> 'figureInputs' is null
               and ((study ->> 'progress')::float8 > 1 or study ->> 'doses' is not null or study ->> 'ratioVaries' = 'true'))
        """;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            var keys = database.Command(Outdated).Rows(row => row.GetString(0), stoppingToken);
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
