using System.Runtime.CompilerServices;

namespace Sequential.Harness;

/// <summary>Polls until something holds. On a time-out it says what was awaited and what was last seen.</summary>
public static class Eventually
{
    /// <summary>Generous, because it only bounds a failure. A test that is about time gives its own.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>Pauses grow, since a poll may open a connection or fetch a whole log, and so slow what it waits for.</summary>
    private const int FirstPauseMs = 20, LongestPauseMs = 200;

    public static Task TrueAsync(
        Func<bool> condition, TimeSpan? timeout = null, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), timeout, what);

    public static Task TrueAsync(
        Func<Task<bool>> condition, TimeSpan? timeout = null, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        GetAsync(condition, holds => holds, timeout, what);

    /// <summary>Repeats some assertions, or any other action, until it does not throw.</summary>
    public static Task SucceedsAsync(
        Func<Task> action, TimeSpan? timeout = null, [CallerArgumentExpression(nameof(action))] string what = "") =>
        TrueAsync(
            async () =>
            {
                await action();
                return true;
            },
            timeout,
            what);

    /// <summary>Reads until a value is accepted, and returns it. An exception counts as "not yet".</summary>
    public static async Task<T> GetAsync<T>(
        Func<Task<T>> read,
        Func<T, bool> accept,
        TimeSpan? timeout = null,
        [CallerArgumentExpression(nameof(accept))] string what = "")
    {
        var limit = timeout ?? Patience;
        using var deadline = new CancellationTokenSource(limit);
        var (lastSeen, pauseMs) = ("no answer", FirstPauseMs);
        Exception? lastFailure = null;
        do
        {
            try
            {
                var value = await read().WaitAsync(deadline.Token);
                if (accept(value))
                {
                    return value;
                }

                (lastSeen, lastFailure) = ($"{value}", null);
            }
            catch (OperationCanceledException) when (deadline.IsCancellationRequested)
            {
                break;
            }
            catch (Exception exception)
            {
                (lastSeen, lastFailure) = (exception.Message, exception);
            }

            await Task.Delay(pauseMs);
            pauseMs = Math.Min(pauseMs * 3 / 2, LongestPauseMs);
        }
        while (!deadline.IsCancellationRequested);

        throw new TimeoutException($"Waited {limit.TotalSeconds:0.###} s for: {what}\nLast seen: {lastSeen}", lastFailure);
    }
}
