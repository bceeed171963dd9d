namespace Sequential.Ingest.Tests;

public sealed class RightOfWayTests
{
    [Theory]
    [InlineData(null, 200)]
    [InlineData(0.9, RightOfWay.BesideReaders)]
    [InlineData(1.0, 200)]
    public async Task Only_a_recent_reader_holds_messages_back_and_none_is_dropped(double? lullsAgo, int atOnce)
    {
        var clock = new Clock();
        using var way = new RightOfWay(clock);
        if (lullsAgo is { } ago)
        {
            way.NoteReader();
            clock.Now += RightOfWay.Lull * ago;
        }

        var (started, stored) = (0, new TaskCompletionSource());
        var messages = Enumerable.Range(0, 200).Select(number => way.GiveAsync(async () =>
        {
            Interlocked.Increment(ref started);
            await stored.Task;
            return number < 100 ? throw new TimeoutException() : number;
        })).ToList();

        Assert.Equal(atOnce, started);
        stored.SetResult();
        Assert.Equal(Enumerable.Range(100, 100), await Task.WhenAll(messages[100..]).WaitAsync(TimeSpan.FromMinutes(1)));
    }

    private sealed class Clock : TimeProvider
    {
        public TimeSpan Now { get; set; } = TimeSpan.FromTicks(1);

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Now.Ticks;
    }
}
