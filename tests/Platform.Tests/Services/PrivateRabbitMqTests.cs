using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Sequential.Platform.Tests.Services;

[Trait("Pace", "Slow")]
public sealed class PrivateRabbitMqTests
{
    [Fact]
    public async Task A_users_queue_is_confined_to_its_virtual_host()
    {
        var rabbit = await Shared.BrokerAsync();
        var (mine, other) = (await rabbit.CreateVirtualHostAsync(), await rabbit.CreateVirtualHostAsync());
        var user = await rabbit.AddUserAsync("site a", "p@ss:/word", mine);
        await using (var connection = await ConnectAsync(user))
        {
            await using var channel = await connection.CreateChannelAsync();
            await channel.QueueDeclareAsync("reports", durable: true, exclusive: false, autoDelete: false);
        }

        Assert.Equal("reports", await FindQueueAsync(user));
        await Assert.ThrowsAsync<OperationInterruptedException>(() => FindQueueAsync(other));
    }

    private static Task<IConnection> ConnectAsync(Uri uri) => new ConnectionFactory { Uri = uri }.CreateConnectionAsync();

    private static async Task<string> FindQueueAsync(Uri uri)
    {
        await using var connection = await ConnectAsync(uri);
        await using var channel = await connection.CreateChannelAsync();
        return (await channel.QueueDeclarePassiveAsync("reports")).QueueName;
    }
}
