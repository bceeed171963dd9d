using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

[Collection(FeedFixture.Collection)]
[Trait("Pace", "Slow")]
public sealed class RejectedTests(FeedFixture feed) : IAsyncLifetime
{
    private readonly INode _server = feed.Server;
    private readonly Partner _partner = feed.Partner;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => (await _server.Http.PostAsync("rejected/discard", """{"all":true}""")).As<Discard>();

    [Fact]
    public async Task Bad_messages_are_kept_whole_with_their_reasons_and_block_nothing()
    {
        await _server.RegisterAsync("mixed");
        (byte[] Body, string Reason)[] bad =
        [
            ([], "is empty"),
            ("{oops"u8.ToArray(), "not valid JSON"),
            ("null"u8.ToArray(), "JSON object"),
            ([(byte)'"', 0xFF, 0, (byte)'"'], "not UTF-8"),
            ("""{"id":"\ud800"}"""u8.ToArray(), "id: "),
            ("""{"id":"x","study":"mixed","report":[]}"""u8.ToArray(), "report: There is no such field"),
            ("""{"study":"mixed","reports":[]}"""u8.ToArray(), "An id is required"),
            ("""{"id":"x","reports":[]}"""u8.ToArray(), "study: A name is required"),
            (Encoding.UTF8.GetBytes(Partner.Week("absent", 1)), "No study named 'absent'"),
            (Encoding.UTF8.GetBytes(Partner.Week("mixed", 99, observed: -1)), "reports[0].observed"),
            (Encoding.UTF8.GetBytes(Partner.Week("mixed", 1, observed: 2)), "received before with other content"),
        ];
        foreach (var (index, (body, _)) in bad.Index())
        {
            await _partner.PublishAsync(body);
            await _partner.PublishAsync(Partner.Week("mixed", index + 1));
            await _partner.DepthAsync(Partner.Rejected, index + 1);
        }

        await _server.StudyAsync("mixed", study => study.Observed == bad.Length);
        foreach (var ((body, reason), listed) in bad.Zip((await ListAsync(bad.Length)).Items))
        {
            Assert.Contains(reason, listed.Reason);
            Assert.Equal(body, await _partner.TakeBodyAsync(Partner.Rejected));
        }

        // The broker deletes the listing's lock queue some time after its connection has closed.
        var (broker, route) = (await Shared.BrokerAsync(), $"queues{new Uri(_partner.Url).AbsolutePath}");
        await Eventually.SucceedsAsync(async () => Assert.Equal(
            [$"{Partner.Reports} quorum True", $"{Partner.Rejected} quorum True"],
            (await broker.Management.GetFromJsonAsync<JsonElement[]>(route))!
                .Select(queue => $"{queue.GetProperty("name")} {queue.GetProperty("type")} {queue.GetProperty("durable")}")
                .Order()));
    }

    [Fact]
    public async Task A_message_past_the_clients_own_limit_is_rejected_like_any_other()
    {
        await _partner.PublishAsync(new byte[65 * 1024 * 1024]);

        var listed = (await ListAsync(1)).Items[0];
        Assert.Equal((65 * 1024 * 1024, "A message can be at most 32 MiB. Split it by period."), (listed.Bytes, listed.Reason));
    }

    [Fact]
    public async Task The_copy_keeps_the_senders_properties_but_does_not_expire_or_follow_a_cc_header()
    {
        await _partner.PublishAsync("?", new BasicProperties
        {
            MessageId = "m 1",
            ContentType = "text/x-odd",
            AppId = "site-4",
            Expiration = "600000",
            Headers = new Dictionary<string, object?>
            {
                ["batch"] = 7,
                ["CC"] = new List<object> { Partner.Reports },
                ["x-sequential-reason"] = "mine",
            },
        });

        var copy = (await _partner.TakeAsync(Partner.Rejected)).BasicProperties;
        Assert.Equal(
            ("m 1", "text/x-odd", "site-4", 7, null),
            (copy.MessageId, copy.ContentType, copy.AppId, copy.Headers!["batch"], copy.Expiration));
        Assert.Equal("600000", Partner.Header(copy, "x-sequential-expiration"));
        Assert.StartsWith("This is not valid JSON", Partner.Header(copy, "x-sequential-reason"));
        await ListAsync(0);
    }

    [Fact]
    public async Task Headers_that_leave_no_room_for_a_reason_do_not_stop_the_rejection()
    {
        await _partner.PublishAsync(
            "?", new BasicProperties { Headers = new Dictionary<string, object?> { ["pad"] = new string('x', 131_000) } });

        var copy = await _partner.TakeAsync(Partner.Rejected);
        Assert.Equal("?"u8, copy.Body.Span);
        Assert.Contains("x-sequential-properties-dropped", copy.BasicProperties.Headers!);
    }

    [Theory]
    [InlineData("decimal", Partner.Reports)]
    [InlineData("nested", Partner.Reports)]
    [InlineData("in-rejected", Partner.Rejected)]
    public async Task A_message_whose_headers_the_client_cannot_decode_is_set_aside_whole(string study, string exchange)
    {
        // No .NET client can write a decimal of scale 30, so the proxy changes one on its way.
        byte[] sent = [(byte)'D', 2, 0, 0, 0, 123], impossible = [(byte)'D', 30, 0, 0, 0, 123];
        using var proxy = new Proxy(new Uri(_partner.Url).Port)
        {
            Edit = bytes => _ = bytes.Span.IndexOf(sent) is >= 0 and var at && impossible.AsSpan().TryCopyTo(bytes.Span[at..]),
        };
        var header = study == "nested" ? Enumerable.Range(0, 600).Aggregate((object)1, (inner, _) => new[] { inner }) : 1.23m;
        var headers = new Dictionary<string, object?> { ["h"] = header };
        await _server.RegisterAsync(study);

        await new Partner(new UriBuilder(_partner.Url) { Port = proxy.Port }.Uri).PublishAsync(
            Partner.Week(study, 1),
            new BasicProperties { ContentType = "a", ContentEncoding = "b", AppId = "pika", Headers = headers }, exchange);
        await _partner.PublishAsync(Partner.Week(study, 2));

        Assert.Equal("w2", Assert.Single(await _server.ReceivedAsync(study, 1)).Submission);
        var listed = (await ListAsync(1)).Items[0];
        Assert.Equal((study, "w1"), (listed.Study, listed.Submission));
        if (exchange == Partner.Reports)
        {
            Assert.Contains("headers cannot be decoded", listed.Reason);
            var copy = await Eventually.GetAsync(
                () => _partner.WithChannelAsync(channel => channel.BasicGetAsync(Partner.Rejected, autoAck: false)),
                got => got is not null);
            var kept = Convert.FromBase64String(Partner.Header(copy!.BasicProperties, HeaderGuard.Wrapper)!);
            Assert.Equal(("pika", study == "decimal"), (copy.BasicProperties.AppId, kept.AsSpan().IndexOf(impossible) >= 0));
            await ListAsync(1);
        }

        Assert.Equal(1, (await _server.Http.PostAsync("rejected/retry", """{"all":true}""")).As<Retried>().Accepted);
        Assert.Equal(2, (await _server.ReceivedAsync(study, 2)).Count);
    }

    [Fact]
    public async Task Listing_by_many_at_once_loses_and_reorders_nothing()
    {
        await _partner.PublishAsync(Enumerable.Range(1, 30).Select(week => Partner.Week("unlisted", week)));
        var all = await ListAsync(30);

        var pages = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(page => _server.Http.AskAsync($"rejected?pageSize=6&after={6 * page}")));

        Assert.Equal(all.Items, pages.SelectMany(page => page.As<RejectedPage>().Items));
        Assert.Equal(["6", "12", "18", "24", null], pages.Select(page => page.As<RejectedPage>().Next));
        await _partner.DepthAsync(Partner.Rejected, 30);
        foreach (var week in Enumerable.Range(1, 30))
        {
            Assert.Equal(Partner.Week("unlisted", week), Encoding.UTF8.GetString(await _partner.TakeBodyAsync(Partner.Rejected)));
        }
    }

    [Fact]
    public async Task A_retry_stores_what_is_mended_in_order_and_leaves_the_rest_with_the_new_reason()
    {
        await _partner.PublishAsync(
            [.. Enumerable.Range(1, 60).Select(week => Partner.Week("late", week)), Partner.Week("late", 61, -1), "{\e"]);
        await ListAsync(62);
        Assert.Contains("No study named 'late'", (await _server.RunAsync("rejected", "list")).Succeeded());
        await _server.RegisterAsync("late");

        var retried = (await _server.RunAsync("rejected", "retry", "--all", "--json")).Json<Retried>();

        Assert.Equal((60, 2), (retried.Accepted, retried.Rejected));
        Assert.Equal(
            Enumerable.Range(1, 60).Select(week => $"{week}"), (await _server.LooksAsync("late")).Select(look => look.Period));
        Assert.Equal(retried.Items, (await ListAsync(2)).Items);
        var negative = retried.Items.Single(message => message.Submission == "w61");
        Assert.StartsWith("reports[0].observed", negative.Reason);

        var unknown = await _server.RunAsync("rejected", "discard", negative.Id, "0123");
        Assert.Equal((2, true), (unknown.ExitCode, unknown.Error.Contains("'0123'", StringComparison.Ordinal)));
        Assert.Equal("Discarded 1 message.\n", (await _server.RunAsync("rejected", "discard", negative.Id)).Succeeded());
        Assert.Equal("{\\u001B", (await ListAsync(1)).Items[0].Excerpt);
    }

    [Fact]
    public async Task A_retry_keeps_the_order_of_rejection_after_a_new_reason_moved_a_message_back()
    {
        await _partner.PublishAsync(Partner.Week("moved", 1, -1), Partner.Week("moved", 2));
        var before = (await ListAsync(2)).Items;
        await _server.RegisterAsync("moved");

        var retried = (await _server.Http.PostAsync("rejected/retry", $$"""{"ids":["{{before[0].Id}}"]}""")).As<Retried>();

        Assert.Equal((0, 1), (retried.Accepted, retried.Rejected));
        Assert.Equal([before[0] with { Reason = retried.Items[0].Reason }, before[1]], (await ListAsync(2)).Items);
        Assert.NotEqual(before[0].Reason, retried.Items[0].Reason);
    }

    [Fact]
    public async Task A_retried_message_keeps_its_sender_and_cannot_claim_another()
    {
        var carol = new Partner(await (await Shared.BrokerAsync()).AddUserAsync("carol", "secret", new(_partner.Url)));
        var claim = new Dictionary<string, object?> { ["x-sequential-user-id"] = "bob", ["x-sequential-reason"] = "none" };
        await carol.PublishAsync(Partner.Week("honest", 1), new BasicProperties { UserId = "carol", Headers = claim });
        await carol.PublishAsync(Partner.Week("honest", 2), new BasicProperties { Headers = claim });
        await carol.PublishAsync(Partner.Week("honest", 3), new BasicProperties { Headers = claim }, exchange: Partner.Rejected);
        await ListAsync(3);
        await _server.RegisterAsync("honest");

        await _server.Http.PostAsync("rejected/retry", """{"all":true}""");

        var received = await _server.ReceivedAsync("honest", 3);
        Assert.Equal(["w1 amqp:carol", "w2 amqp", "w3 amqp"], received.Select(one => $"{one.Submission} {one.By}").Order());
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{"ids":[]}""")]
    [InlineData("""{"ids":["a"],"all":true}""")]
    public async Task Nothing_is_discarded_unless_the_request_says_which(string body) =>
        Assert.Equal(["ids"], (await _server.Http.PostAsync("rejected/discard", body)).Fields);

    private Task<RejectedPage> ListAsync(int total) =>
        Eventually.GetAsync(
            async () => (await _server.Http.AskAsync("rejected")).As<RejectedPage>(), page => page.Total == total);
}
