using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging.Abstractions;
using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class DeadlineTests
{
    private static readonly DateTimeOffset Sunday = new(2025, 1, 12, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task A_node_releases_the_cycle_whose_deadline_has_passed_and_measures_the_one_that_still_waits()
    {
        await using var platform = await StartAsync(await Shared.DatabaseAsync());
        await StoreWaitingCycleAsync(platform, "overdue", deadline: 5);
        await StoreWaitingCycleAsync(platform, "patient", deadline: null);
        var meters = platform.Get<IMeterFactory>();
        using var watch = new CycleWatch(
            platform.Commands, platform.Get<NetworkMembers>(), TimeProvider.System, meters, NullLogger<CycleWatch>.Instance);

        await watch.WatchAsync(default);
        await watch.WatchAsync(default);

        var events = await platform.EventsAsync("overdue");
        Assert.Equal(["study-registered", "reports-received", "cycle-released", "look-taken"], events.Select(one => one.Type));
        Assert.Equal("deadline", events[^1].By);
        Assert.Null((await platform.StudyAsync("patient")).LastLook);
        Assert.Equal(
            ["waiting 2025-01-12 S 1", $"waiting_since 2025-01-12 S {Sunday.AddDays(1).ToUnixTimeSeconds()}"], Gauges(meters));
    }

    /// <summary>Stores North's extraction as if it had come on the day after its date, which is long past.</summary>
    private static async Task StoreWaitingCycleAsync(TestPlatform platform, string study, int? deadline)
    {
        var registration = new Registration { Design = new() { Limit = 50 }, Sites = ["N", "S"], Deadline = deadline };
        Assert.False((await platform.Commands.RegisterAsync(study, registration, "test", dryRun: false, default)).IsRefused);
        var report = new Report { Period = "2025-W02", Site = "N", Observed = 1, Expected = 1, ExtractedAt = Sunday };
        var command = new SubmitReports(new() { Reports = [report] }) { ReceivedAt = Sunday.AddDays(1) };
        var writer = platform.Get<Func<string, StudyWriter>>()(study);
        var change = Decider.Decide(await writer.LoadAsync(command), command).Value!.Change;
        Assert.NotNull(await writer.TryAppendAsync(change, new("test", DateTimeOffset.UtcNow, "north"), Guid.NewGuid()));
    }

    private static List<string> Gauges(IMeterFactory meters)
    {
        const string Prefix = "sequential.cycle.";
        List<string> measured = [];
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Scope == meters && instrument.Name.StartsWith(Prefix, StringComparison.Ordinal))
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) =>
            measured.Add($"{instrument.Name[Prefix.Length..]} {tags[0].Value} {tags[1].Value} {value}"));
        listener.Start();
        listener.RecordObservableInstruments();
        return [.. measured.Order(StringComparer.Ordinal)];
    }
}
