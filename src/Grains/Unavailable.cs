namespace Sequential.Grains;

/// <summary>Turns faults that time may cure into the refusal that says "send it again".</summary>
public static class Unavailable
{
    /// <summary>
    /// The pauses between tries of a call: enough for a leaving silo to hand over, not for a dead one to be evicted.
    /// </summary>
    private static readonly TimeSpan[] Pauses = [.. Enumerable.Range(0, 6).Select(step => TimeSpan.FromMilliseconds(25 << step))];

    public static Refusal Cluster { get; } = Refusal.InDoubt("The node that holds this study did not answer.");

    /// <summary>The refusal for <paramref name="fault"/>, or null if it is a defect that a retry would only repeat.</summary>
    public static Refusal? For(Exception? fault) => fault switch
    {
        OrleansException or TimeoutException => Cluster,
        _ when Database.IsUnavailable(fault) => Database.RefusalFor(fault),
        _ => null,
    };

    /// <summary>Makes a grain call, and again for a short while if its silo is gone.</summary>
    /// <param name="call">It is told whether an earlier try may have run.</param>
    internal static async Task<T> RetryAsync<T>(Func<bool, Task<T>> call)
    {
        var mayHaveRun = false;
        for (var tries = 0; ; tries++)
        {
            try
            {
                return await call(mayHaveRun);
            }
            catch (OrleansException fault) when (tries < Pauses.Length)
            {
                // A rejected call never ran, but Orleans also gives that name to one whose silo died before answering.
                mayHaveRun |= fault is SiloUnavailableException or not OrleansMessageRejectionException;
                await Task.Delay(Pauses[tries]);
            }
        }
    }

    /// <summary>A grain call filter. Asking for a critical value is always safe to repeat.</summary>
    internal static Task RetrySolves(IOutgoingGrainCallContext context)
    {
        if (context.InterfaceMethod.DeclaringType != typeof(ICriticalValueGrain))
        {
            return context.Invoke();
        }

        return RetryAsync(async _ =>
        {
            await context.Invoke();
            return context.Result;
        });
    }
}
