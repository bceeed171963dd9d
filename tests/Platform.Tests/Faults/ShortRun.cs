using Sequential.Faults;

namespace Sequential.Platform.Tests;

/// <summary>The fault run with few reports and five faults. Its database stays up for more to be planted in.</summary>
public sealed class ShortRun : IAsyncLifetime
{
    internal static readonly Plan Plan = new(
        Seed: 1,
        Reports: 8_000,
        [Fault.FreezeConsumer, Fault.KillConsumer, Fault.CrashPostgres, Fault.CrashBroker, Fault.KillAllSilos]);

    internal FaultRun Run { get; } = new(Plan, TextWriter.Null);

    internal RunResult Result { get; private set; } = null!;

    public async Task InitializeAsync() => Result = await Run.RunAsync(CancellationToken.None);

    public Task DisposeAsync() => Run.DisposeAsync().AsTask();
}
