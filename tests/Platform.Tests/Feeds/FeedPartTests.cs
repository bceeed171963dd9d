using System.Collections.Concurrent;
using MassTransit;
using MassTransit.UsageTracking;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;

namespace Sequential.Platform.Tests;

public sealed class FeedPartTests
{
    [Fact]
    public async Task MassTransits_telemetry_is_off_and_its_sender_is_gone()
    {
        await using var bus =
            new ReportBus(BrokerAddress.Parse($"amqp://127.0.0.1:{FreePort.Next()}")!, (_, _) => Task.CompletedTask);

        Assert.False(bus.Services.GetRequiredService<IOptions<UsageTelemetryOptions>>().Value.Enabled);
        Assert.Null(bus.Services.GetService<IUsageTracker>());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Deliveries_dispatched_in_any_order_run_in_order_in_each_lane_and_none_passes_a_failure(int seed)
    {
        const int Failing = 500;
        var (order, done, numbers) = (new DeliveryOrder(), new ConcurrentQueue<int>(), Enumerable.Range(1, 1_000).ToArray());
        new Random(seed).Shuffle(numbers);

        await Assert.ThrowsAsync<IOException>(() => Task.WhenAll(numbers.Select(number => Task.Run(async () =>
        {
            await order.TakeTurnAsync((ulong)number);
            var work = order.JoinAsync($"{number % 7}", async () =>
            {
                await Task.Yield();
                done.Enqueue(number == Failing ? throw new IOException() : number);
            });
            order.PassTurn();
            await work;
        }))));

        var expected = Enumerable.Range(1, 1_000).Where(number => number < Failing || number % 7 != Failing % 7);
        Assert.Equal(expected.OrderBy(number => number % 7), done.OrderBy(number => number % 7));
    }

    [Fact]
    public async Task A_message_that_always_throws_is_blamed_only_once_the_platform_is_seen_to_work()
    {
        var (attempts, platformWorks, clock) = (0, false, new FakeTimeProvider());
        var intake = new ReportIntake(
            (_, _, dryRun) =>
            {
                platformWorks |= !dryRun && ++attempts == 10;
                return dryRun && platformWorks
                    ? Task.FromResult<Outcome<List<Warning>>>(Refusal.UnknownStudy("probe"))
                    : throw new InvalidOperationException();
            },
            clock,
            NullLogger<ReportIntake>.Instance);

        var submitting = intake.SubmitAsync(new() { Id = "1", Study = "s" }, "amqp", CancellationToken.None);
        await Eventually.TrueAsync(() =>
        {
            clock.Advance(TimeSpan.FromSeconds(2));
            return submitting.IsCompleted;
        });

        Assert.Equal((RefusalKind.Invalid, 10), ((await submitting)?.Kind, attempts));
    }

    [Fact]
    public void An_address_gives_its_parts_and_hides_its_password()
    {
        var address = BrokerAddress.Parse("amqps://ann:p%2Fw+d@broker.example/a%2Fb")!;
        var factory = address.Configure(new());

        Assert.Equal(("ann", "p/w+d", "a/b"), (factory.UserName, factory.Password, factory.VirtualHost));
        Assert.Equal(5671, factory.Endpoint.Port);
        Assert.Equal("amqps://broker.example:5671/a%2Fb", address.ToString());
    }

    [Theory]
    [InlineData("hunter2", null, null, "--rabbitmq")]
    [InlineData("http://ann:hunter2@broker.example", null, null, "--rabbitmq")]
    [InlineData("amqp://ann:12/hunter2@broker.example", null, null, "--rabbitmq")]
    [InlineData("amqp://ann:12#hunter2@broker.example", null, null, "--rabbitmq")]
    [InlineData(null, "https://hooks.example/hunter2", null, "WebhookSecret")]
    [InlineData(null, "https://hooks.example/", "whsec_hunter22", "WebhookSecret")]
    [InlineData(null, "https://ann:hunter2@hooks.example/", null, "WebhookUrl")]
    [InlineData(null, null, "hunter2", "WebhookUrl")]
    public void A_setting_that_cannot_work_is_named_but_not_repeated(string? broker, string? url, string? secret, string name)
    {
        var settings = new ServerSettings { RabbitMq = broker, WebhookUrl = url, WebhookSecret = secret };

        var fault = Assert.Throws<StartupException>(() => new ServiceCollection().AddFeeds(settings));

        Assert.StartsWith(name, fault.Message);
        Assert.DoesNotContain("hunter2", fault.Message);
    }

    // The example that the Standard Webhooks libraries test themselves with.
    [Fact]
    public void The_signature_is_that_of_standard_webhooks() => Assert.Equal(
        "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=",
        Webhook.Parse("https://hooks.example", "whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw").Value!
            .Sign("msg_p5jXN8AQM9LWM0D4loKWxJek", "1614265330", """{"test": 2432232314}"""u8));
}
