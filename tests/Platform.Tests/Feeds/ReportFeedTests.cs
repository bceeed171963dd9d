using System.Text;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

[Collection(FeedFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class ReportFeedTests(FeedFixture feed)
{
    private readonly INode _server = feed.Server;
    private readonly Partner _partner = feed.Partner;

    [Fact]
    public async Task Any_clients_plain_message_is_stored()
    {
        await _server.RegisterAsync("plain");
        string[][] options =
        [
            [], ["-C", "application/json"], ["-C", "text/plain; charset=latin1"], ["-C", "not a;; type"], ["-r", "any.key"],
            ["-C", "application/vnd.masstransit+json"], ["-H", "MessageId: ?", "-H", "MT-MessageType: urn:x", "-t", "nobody"],
        ];
        foreach (var (index, option) in options.Index())
        {
            await _partner.PublishAsync(Encoding.UTF8.GetBytes(Partner.Week("plain", index + 1)), option);
        }

        await _partner.PublishAsync(Encoding.UTF8.GetBytes("\uFEFF" + Partner.Week("PLAIN", 8)));
        await _partner.PublishAsync(Partner.Week("plain", 9), new BasicProperties { MessageId = "loses to the body's" });
        await _partner.PublishAsync(
            """{"study":"plain","reports":[{"period":10,"observed":1,"expected":1}]}""", new BasicProperties
            {
                MessageId = "site 4/week 10",
                CorrelationId = "not a GUID",
                Timestamp = new(long.MaxValue),
                Headers = new Dictionary<string, object?>
                {
                    ["null"] = null,
                    ["list"] = new List<object> { 1, "a" },
                    ["bytes"] = new byte[] { 255 },
                },
            });

        var received = await _server.ReceivedAsync("plain", 10);
        Assert.Equal(
            [.. Enumerable.Range(1, 9).Select(week => $"w{week}"), "site 4/week 10"], received.Select(one => one.Submission));
        Assert.All(received, one => Assert.Equal("amqp", one.By));
    }

    [Fact]
    public async Task The_sender_is_the_user_that_the_broker_vouches_for_and_never_a_header()
    {
        await _server.RegisterAsync("who");
        var alice = new Partner(await (await Shared.BrokerAsync()).AddUserAsync("alice", "secret", new(_partner.Url)));

        await alice.PublishAsync(Partner.Week("who", 1), new BasicProperties { UserId = "alice" });
        await alice.PublishAsync(
            Encoding.UTF8.GetBytes(Partner.Week("who", 2)), "-H", "x-sequential-user-id: bob", "-H", "user-id: bob");

        Assert.Equal(["amqp:alice", "amqp"], (await _server.ReceivedAsync("who", 2)).Select(one => one.By));
    }

    [Fact]
    public async Task Shuffled_and_repeated_messages_give_the_same_totals()
    {
        await _server.RegisterAsync("shuffled");
        int[] weeks = [.. Enumerable.Range(1, 40), .. Enumerable.Range(1, 40)];
        new Random(4).Shuffle(weeks);

        await _partner.PublishAsync(
            [.. weeks.Select(week => Partner.Week("shuffled", week, week % 3)), Partner.Week("shuffled", 41, 0)]);

        var study = await _server.StudyAsync("shuffled", study => study.LastLook?.Period == "41");
        Assert.Equal((Enumerable.Range(1, 40).Sum(week => week % 3), 41m), (study.Observed, study.Expected));
        Assert.Equal(41, (await _server.ReceivedAsync("shuffled", 41)).Count);
    }

    [Fact]
    public async Task A_study_waits_for_its_sites_and_takes_strata_revisions_and_newer_extracts()
    {
        await _server.RegisterAsync("network", """{"sites":["North","South"],"gate":"period","design":{"limit":1000}}""");

        await _partner.PublishAsync(Send("a", "2024-02-01", Row("north", "young", 2), Row("north", "old", 3)));
        var waiting = await _server.StudyAsync("network", study => study.WaitingFor.Count > 0);
        Assert.Equal((0, "South"), (waiting.Observed, waiting.WaitingFor.Single().Sites.Single()));

        await _partner.PublishAsync(
            Send("b", "2024-02-01", Row("south", "young", 1)),
            Send("up", "2024-03-01", Row("north", "old", 5)),
            Send("stale", "2024-02-15", Row("north", "old", 90)),
            Send("down", "2024-04-01", Row("north", "young", 0)));
        await _server.ReceivedAsync("network", 5);
        Assert.Equal(
            [(6, 6m), (8, 6m), (6, 6m)], (await _server.LooksAsync("network")).Select(look => (look.Observed, look.Expected)));

        static string Row(string site, string stratum, int observed) =>
            $$"""{"period":"2024-W01","site":"{{site}}","stratum":"{{stratum}}","observed":{{observed}},"expected":2}""";

        static string Send(string id, string extractedAt, params string[] rows) =>
            $$"""{"id":"{{id}}","study":"network","extractedAt":"{{extractedAt}}","reports":[{{string.Join(',', rows)}}]}""";
    }

    [Fact]
    public async Task Running_totals_of_exposure_become_expected_counts()
    {
        await _server.RegisterAsync("totals", """{"baselineRates":[{"rate":0.002}],"design":{"limit":1000}}""");

        await _partner.PublishAsync(
            """{"id":1,"study":"totals","cumulative":true,"reports":[{"period":1,"observed":2,"exposed":1000}]}""",
            """{"id":2,"study":"totals","cumulative":true,"reports":[{"period":2,"observed":5,"exposed":2500}]}""");

        await _server.ReceivedAsync("totals", 2);
        Assert.Equal([(2, 2m), (5, 5m)], (await _server.LooksAsync("totals")).Select(look => (look.Observed, look.Expected)));
    }
}
