using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class HeldMessageTests
{
    [Fact]
    public async Task A_study_that_cannot_be_written_holds_up_no_other_and_its_messages_keep_their_order_across_servers()
    {
        const int Weeks = ReportBus.Prefetch + 40;
        var (database, partner) = (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync());
        await using var first = await LocalNode.StartAsync(database, $"RabbitMq={partner.Url}");
        await partner.ConsumedAsync();
        await first.RegisterAsync("stuck", Nodes.Design);
        await first.RegisterAsync("free");
        await using var held =
            await DatabaseLock.TakeAsync(database, "select from sequential.mt_streams where id = 'stuck' for update");

        await partner.PublishBurstAsync(
            [.. Enumerable.Range(1, Weeks).Select(week => Partner.Week("stuck", week)), Partner.Week("free", 1)]);
        await first.ReceivedAsync("free", 1);
        await Eventually.TrueAsync(async () => await ParkedAsync() == $"{Weeks}");
        await using var second = await LocalNode.StartAsync(database, $"RabbitMq={partner.Url}");
        await first.DisposeAsync();
        await partner.PublishAsync(Partner.Week("stuck", Weeks + 2, observed: -1));
        await Eventually.TrueAsync(async () => await ParkedAsync() == $"{Weeks + 1}");
        await held.CloseAsync();
        await partner.PublishAsync(Partner.Week("STUCK", Weeks + 1), new BasicProperties { UserId = "guest" });

        await Eventually.TrueAsync(async () => await ParkedAsync() == "0");
        var stored = await second.ReceivedAsync("stuck", Weeks + 1);
        Assert.Equal(Enumerable.Range(1, Weeks + 1).Select(week => $"w{week}"), stored.Select(one => one.Submission));
        Assert.Equal(("amqp", "amqp:guest"), (stored[0].By, stored[^1].By));
        Assert.StartsWith(
            "reports[0].observed", Assert.Single((await second.Http.AskAsync("rejected")).As<RejectedPage>().Items).Reason);

        Task<string?> ParkedAsync() => Sql.RunAsync(database, "select count(*) from sequential.parked_messages");
    }

    [Fact]
    public async Task A_parked_message_is_stored_even_by_a_server_without_a_broker()
    {
        await using var node = await LocalNode.StartAsync(await Shared.DatabaseAsync());
        await node.RegisterAsync("s");
        var message = new ReportMessage(Encoding.UTF8.GetBytes(Partner.Week("s", 1)), new BasicProperties(), "north");

        await node.Server.Services.GetRequiredService<ParkedMessages>().AddAsync("s", message, behind: null, default);

        Assert.Equal("amqp:north", Assert.Single(await node.ReceivedAsync("s", 1)).By);
    }

    /// <summary>Deleting the queue is how a broker of any version can be made to cancel.</summary>
    [Fact]
    public async Task A_cancellation_ends_consumption_at_once_even_with_every_message_in_hand()
    {
        var partner = await Partner.InNewVirtualHostAsync();
        var (address, inHand) = (BrokerAddress.Parse(partner.Url)!, 0);
        await using var link = await BrokerLink.OpenAsync(address, "test", default);
        await using var bus = new ReportBus(address, (_, closed) =>
        {
            Interlocked.Increment(ref inHand);
            return Task.Delay(Timeout.Infinite, closed);
        });
        await bus.StartAsync(default);
        await partner.PublishBurstAsync(Enumerable.Repeat("{}", ReportBus.Prefetch + 1));
        await Eventually.TrueAsync(() => inHand == ReportBus.Prefetch);

        await link.Channel.QueueDeleteAsync(Partner.Reports);

        Assert.Equal("The broker cancelled the consumer.", await bus.Ended.WaitAsync(Eventually.Patience));
    }

    [Fact]
    public async Task Messages_are_handed_back_together_before_the_broker_would_time_some_out()
    {
        var (database, partner, clock) =
            (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync(), new FakeTimeProvider());
        await using var node = await LocalNode.StartAsync(database);
        await node.RegisterAsync("s");
        using var feed =
            ActivatorUtilities.CreateInstance<ReportFeed>(node.Server.Services, BrokerAddress.Parse(partner.Url)!, clock);
        await feed.StartAsync(default);
        await partner.ConsumedAsync();

        await using (await DatabaseLock.StopCommitsAsync(database))
        {
            await partner.PublishAsync(Partner.Week("s", 1), Partner.Week("s", 2));
            await AsTimePassesAsync(() => Task.FromResult(node.Log.Contains("handed back", StringComparison.Ordinal)));
        }

        await AsTimePassesAsync(async () => (await node.LooksAsync("s")).Count == 2);
        Assert.Equal(["1", "2"], (await node.LooksAsync("s")).Select(look => look.Period));
        await feed.StopAsync(default);

        Task AsTimePassesAsync(Func<Task<bool>> holds) => Eventually.TrueAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(10));
            return holds();
        });
    }

    [Theory]
    [InlineData(0, true, false)]
    [InlineData(4, true, false)]
    [InlineData(5, true, true)]
    [InlineData(9, false, false)]
    public void A_message_is_set_aside_where_its_priority_could_have_reordered_it(byte priority, bool honoured, bool setAside)
    {
        var message = new ReportMessage([], new BasicProperties { Priority = priority }, null);

        Assert.Equal(setAside, message.Objection(honoured) is not null);
    }

    [Fact]
    public async Task An_urgent_message_is_stored_only_from_a_broker_that_ignores_priority()
    {
        var (broker, partner) = (await Shared.BrokerAsync(), await Partner.InNewVirtualHostAsync());
        var honoured = Version.Parse((await broker.Management.AskAsync("overview"))["rabbitmq_version"].GetString()!).Major >= 4;
        await using var node = await LocalNode.StartAsync(await Shared.DatabaseAsync(), $"RabbitMq={partner.Url}");
        await partner.ConsumedAsync();
        await node.RegisterAsync("s");

        await partner.PublishAsync(Partner.Week("s", 1), new BasicProperties { Priority = 9 });
        await partner.PublishAsync(Partner.Week("s", 2));

        await node.StudyAsync("s", study => study.LastLook?.Period == "2");
        await partner.DepthAsync(Partner.Rejected, honoured ? 1 : 0);
        Assert.Equal(honoured ? ["2"] : ["1", "2"], (await node.LooksAsync("s")).Select(look => look.Period));
    }

    [Fact]
    public async Task A_broker_whose_certificate_is_not_trusted_is_refused()
    {
        var broker = await Shared.BrokerAsync();
        using var tls = new TlsProxy(broker.Uri.Port);
        var address = BrokerAddress.Parse(new UriBuilder(broker.Uri) { Scheme = "amqps", Port = tls.Port }.Uri.AbsoluteUri)!;

        var fault = await Assert.ThrowsAnyAsync<Exception>(() => BrokerLink.OpenAsync(address, "test", default));

        Assert.Contains("certificate", Outage.Cause(fault));
    }
}
