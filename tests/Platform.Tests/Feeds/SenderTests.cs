using System.Net;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class SenderTests
{
    [Fact]
    public async Task A_bound_sender_reports_only_for_its_sites_and_an_unbound_one_is_refused_by_a_setting()
    {
        var (database, anyone) = (await Shared.DatabaseAsync(), await Partner.InNewVirtualHostAsync());
        var north = new Partner(await (await Shared.BrokerAsync()).AddUserAsync("north/feed", "secret", new(anyone.Url)));
        await using var lenient = await LocalNode.StartAsync(database, $"RabbitMq={anyone.Url}");
        await anyone.ConsumedAsync();
        await lenient.RegisterAsync("s");
        Assert.Equal(2, (await lenient.RunAsync("senders", "bind", "north/feed")).ExitCode);
        Assert.Equal(
            "'north/feed' may report for North.\n",
            (await lenient.RunAsync("senders", "bind", "north/feed", "--site", "North")).Succeeded());

        await north.PublishAsync(Report(1, "NORTH"), new BasicProperties { UserId = "north/feed" });
        await north.PublishAsync(Report(2, "South"), new BasicProperties { UserId = "north/feed" });
        await anyone.PublishAsync(Report(3, "South"));
        Assert.Equal(["1", "3"], (await lenient.ReceivedAsync("s", 2)).Select(one => one.Submission));
        Assert.Contains("You may not report for 'South'", Assert.Single((await RetryAsync(lenient)).Items).Reason);
        await lenient.DisposeAsync();

        await using var strict = await LocalNode.StartAsync(database, $"RabbitMq={anyone.Url}", "RequireBoundSenders=true");
        await north.PublishAsync(Report(4, "North"), new BasicProperties());
        await anyone.PublishAsync(Report(5, "North"), new BasicProperties { UserId = "guest" });
        await anyone.DepthAsync(Partner.Rejected, 3);
        (await strict.RunAsync("senders", "bind", "north/feed", "--any-site")).Succeeded();
        var retried = await RetryAsync(strict);
        Assert.Equal(["4", "5"], retried.Items.Select(message => message.Submission));
        Assert.Equal([true, false], retried.Items.Select(message => message.Reason.Contains("no user-id")));
        Assert.Equal("amqp:north/feed", (await strict.ReceivedAsync("s", 3))[^1].By);

        (await strict.RunAsync("senders", "unbind", "north/feed")).Succeeded();
        await north.PublishAsync(Report(6, "North"), new BasicProperties { UserId = "north/feed" });
        await anyone.DepthAsync(Partner.Rejected, 3);
        Assert.Equal(
            HttpStatusCode.NotFound, (await strict.Http.PostAsync("senders/unbind", """{"user":"north/feed"}""")).Status);
        Assert.Equal(["user", "sites[0]"], (await strict.Http.PostAsync("senders/bind", """{"user":" ","sites":[""]}""")).Fields);
        Assert.Equal(
            [("North", "local"), ("", "local")],
            (await strict.RunAsync("senders", "list", "--json")).Json<List<Sender>>()
                .Select(sender => (string.Concat(sender.Sites), sender.EndedBy)));

        static string Report(int id, string site) =>
            $$"""{"id":{{id}},"study":"s","reports":[{"period":{{id}},"site":"{{site}}","observed":1,"expected":1}]}""";

        static async Task<Retried> RetryAsync(INode node) =>
            (await node.Http.PostAsync("rejected/retry", """{"all":true}""")).As<Retried>();
    }
}
