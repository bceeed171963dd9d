using RabbitMQ.Client;
using static Sequential.Platform.Tests.SentProtocols;

namespace Sequential.Platform.Tests;

public sealed class ProtocolQueueTests
{
    private const string SecondDose = "queued/alpha/dose-2/fever/historical";

    [Fact]
    public async Task A_protocols_lane_keeps_its_order_with_its_studies_and_holds_up_no_other()
    {
        var order = new DeliveryOrder();
        var first = new TaskCompletionSource();
        List<string> done = [];

        Task[] waiting = [order.JoinAsync("p/a", () => first.Task), Join("p/"), Join("p/b")];
        await Join("q/a");
        Assert.Equal(["q/a"], done);
        first.SetResult();
        await Task.WhenAll(waiting);

        Assert.Equal(["q/a", "p/", "p/b"], done);

        Task Join(string lane) => order.JoinAsync(lane, () => Task.Run(() => done.Add(lane)));
    }

    [Fact]
    [Trait("Pace", "Slow")]
    public async Task A_message_may_name_a_protocol_and_keeps_its_place_while_a_study_is_stuck()
    {
        var database = await Shared.DatabaseAsync();
        var partner = await Partner.InNewVirtualHostAsync();
        await using var node = await LocalNode.StartAsync(database, $"RabbitMq={partner.Url}");
        await partner.ConsumedAsync();
        (await node.Http.SendProtocolAsync(Yaml("queued"))).As<RegisteredProtocol>();
        await node.Http.PostAsync("senders/bind", """{"user":"guest","sites":["North"]}""");

        await using (await DatabaseLock.TakeAsync(
            database, $"select from sequential.mt_streams where id = '{SecondDose}' for update"))
        {
            await partner.PublishBurstAsync(
                [OfStudy(SecondDose, 7), Message("queued", "b", first: 2, second: 1),
                    OfStudy("queued/alpha/dose-1/fever/historical", 4)]);
            await Eventually.TrueAsync(async () => await ParkedAsync() == "3");
        }

        await Eventually.TrueAsync(async () => await ParkedAsync() == "0");
        await partner.PublishAsync(Message("queued", "c", 9, 9, site: "South"), new BasicProperties { UserId = "guest" });
        await partner.DepthAsync(Partner.Rejected, 1);

        Assert.Equal([3, 4, 1], (await node.Http.SeasonAsync("queued")).Select(study => study.Observed));
        Assert.Contains("may not report for 'South'", (await node.Http.AskAsync("rejected")).As<RejectedPage>().Items[0].Reason);

        Task<string?> ParkedAsync() => Sql.RunAsync(database, "select count(*) from sequential.parked_messages");
    }

    private static string OfStudy(string study, int observed) =>
        $$"""
        {"id":"a","study":"{{study}}","reports":[{"site":"North","period":"2025-W02","observed":{{observed}},"doses":20000}]}
        """;
}
