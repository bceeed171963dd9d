using System.Diagnostics;
using System.Text;
using RabbitMQ.Client;

namespace Sequential.Platform.Tests;

/// <summary>Someone else's view of the broker: amqp-tools, and a .NET client for the properties that those cannot set.</summary>
internal sealed class Partner(Uri broker)
{
    public const string Reports = "sequential.reports";
    public const string Rejected = "sequential.reports.rejected";

    public string Url { get; } = broker.AbsoluteUri.TrimEnd('/');

    public static async Task<Partner> InNewVirtualHostAsync() => new(await (await Shared.BrokerAsync()).CreateVirtualHostAsync());

    /// <summary>One report, under an id made from its period.</summary>
    public static string Week(string study, int period, int observed = 1) =>
        $$"""{"id":"w{{period}}","study":"{{study}}","reports":[{"period":{{period}},"observed":{{observed}},"expected":1}]}""";

    public static string? Header(IReadOnlyBasicProperties properties, string name) =>
        properties.Headers?.TryGetValue(name, out var value) == true ? Encoding.UTF8.GetString((byte[])value!) : null;

    /// <summary>One process each: amqp-publish has no confirms, so the broker may drop the end of a burst.</summary>
    public async Task PublishAsync(params IEnumerable<string> bodies)
    {
        foreach (var body in bodies)
        {
            await PublishAsync(Encoding.UTF8.GetBytes(body));
        }
    }

    public Task PublishBurstAsync(IEnumerable<string> bodies) => WithChannelAsync(async channel =>
    {
        foreach (var body in bodies)
        {
            await channel.BasicPublishAsync(Reports, "", Encoding.UTF8.GetBytes(body));
        }

        return true;
    });

    public Task PublishAsync(byte[] body, params string[] options) =>
        RunAsync("amqp-publish", body, ["--exchange", Reports, "--persistent", .. options]);

    public Task PublishAsync(string body, BasicProperties properties, string exchange = Reports) =>
        WithChannelAsync(async channel =>
        {
            await channel.BasicPublishAsync(exchange, "", mandatory: true, properties, Encoding.UTF8.GetBytes(body));
            return true;
        });

    public Task<byte[]> TakeBodyAsync(string queue) =>
        Eventually.GetAsync(() => RunAsync("amqp-get", [], ["--queue", queue]), _ => true);

    public async Task<BasicGetResult> TakeAsync(string queue) =>
        (await Eventually.GetAsync(
            () => WithChannelAsync(channel => channel.BasicGetAsync(queue, autoAck: true)), got => got is not null))!;

    public Task SubscribeAsync(string queue, string exchange = "sequential.signals") => WithChannelAsync(async channel =>
    {
        await channel.QueueDeclareAsync(queue, durable: true, exclusive: false, autoDelete: false);
        await channel.QueueBindAsync(queue, exchange, "");
        return true;
    });

    /// <summary>Counts what is ready: not what a consumer has in hand.</summary>
    public Task<uint> DepthAsync(string queue) => WithChannelAsync(channel => channel.MessageCountAsync(queue));

    public Task DepthAsync(string queue, int expected, TimeSpan? within = null) =>
        Eventually.GetAsync(() => DepthAsync(queue), depth => depth == expected, within);

    /// <summary>Waits until some server reads the reports queue.</summary>
    public Task ConsumedAsync() =>
        Eventually.GetAsync(() => WithChannelAsync(channel => channel.ConsumerCountAsync(Reports)), count => count > 0);

    public async Task<T> WithChannelAsync<T>(Func<IChannel, Task<T>> use)
    {
        await using var connection =
            await new ConnectionFactory { Uri = broker, AutomaticRecoveryEnabled = false }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync(new(true, true));
        return await use(channel);
    }

    private async Task<byte[]> RunAsync(string tool, byte[] input, string[] arguments)
    {
        var start = new ProcessStartInfo(tool, ["--url", Url, .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        await process.StandardInput.BaseStream.WriteAsync(input);
        process.StandardInput.Close();
        using var output = new MemoryStream();
        await process.StandardOutput.BaseStream.CopyToAsync(output);
        await process.WaitForExitAsync();
        return process.ExitCode == 0
            ? output.ToArray()
            : throw new InvalidOperationException(
                $"{tool} exited with {process.ExitCode}: {await process.StandardError.ReadToEndAsync()}");
    }
}
