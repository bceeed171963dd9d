namespace Sequential.Platform.Tests.Services;

public sealed class EventuallyTests
{
    [Fact]
    public async Task Failures_count_as_not_yet()
    {
        var reads = 0;

        var read = await Eventually.GetAsync(() => Task.FromResult(++reads == 1 ? throw new IOException() : reads), n => n > 2);

        Assert.Equal(3, read);
    }

    [Fact]
    public async Task A_time_out_says_what_was_awaited_and_what_was_seen()
    {
        var timeout = await Assert.ThrowsAsync<TimeoutException>(
            () => Eventually.GetAsync(() => Task.FromResult(41), looks => looks == 42, TimeSpan.FromMilliseconds(200)));

        Assert.EndsWith("looks => looks == 42\nLast seen: 41", timeout.Message);
    }

    [Fact]
    public Task A_read_that_hangs_times_out_too() => Assert.ThrowsAsync<TimeoutException>(
        () => Eventually.TrueAsync(() => new TaskCompletionSource<bool>().Task, TimeSpan.FromMilliseconds(20)));
}
