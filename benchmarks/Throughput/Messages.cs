using System.Text;
using Npgsql;
using RabbitMQ.Client;

namespace Sequential.Benchmarks.Throughput;

/// <summary>One-report messages for a network with one site. They go round its studies, a week at a time.</summary>
internal sealed class Messages(Network network, Uri broker)
{
    /// <summary>Pauses while more than <c>backlog</c> messages wait in the queue.</summary>
    public async Task PublishAsync(int from, int to, int? backlog = null)
    {
        await using var connection = await new ConnectionFactory { Uri = broker }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        foreach (var batch in Enumerable.Range(from, to - from).Chunk(200))
        {
            while (backlog is not null && await channel.MessageCountAsync("sequential.reports") > backlog)
            {
                await Task.Delay(50);
            }

            await Task.WhenAll(batch.Select(index => channel.BasicPublishAsync(
                "sequential.reports", "", mandatory: true, new BasicProperties { Persistent = true }, Body(index)).AsTask()));
        }
    }

    /// <summary>Waits until the database holds this many study-weeks.</summary>
    public async Task WaitForAsync(long count, TimeSpan interval)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        await using var database = NpgsqlDataSource.Create(network.Database);

        // Each adds two events to its study: the report and its look.
        await using var query = database.CreateCommand(
            $"select ((sum(version - 1) + {network.EventsSaved}) / 2)::bigint from sequential.mt_streams");
        while (await query.ExecuteScalarAsync(patience.Token) is not long committed || committed < count)
        {
            await Task.Delay(interval, patience.Token);
        }
    }

    /// <summary>Holds up the server's commits while <paramref name="work"/> has the machine.</summary>
    public async Task PauseForAsync(Func<Task> work)
    {
        await using var connection = new NpgsqlConnection(network.Database);
        await connection.OpenAsync();
        await using var pause = await connection.BeginTransactionAsync();
        await using var hold = new NpgsqlCommand("lock table sequential.mt_streams in share mode", connection);
        await hold.ExecuteNonQueryAsync();
        await work();
    }

    private byte[] Body(int index)
    {
        var (week, study) = (1 + (index / network.Studies), Network.NameOf(index % network.Studies));
        return Encoding.UTF8.GetBytes($$"""
            {"id":"m{{index}}","study":"{{study}}",
             "reports":[{"period":"{{Network.PeriodOf(week)}}","site":"site-0","observed":{{week % 2}},"expected":0.5}]}
            """);
    }
}
