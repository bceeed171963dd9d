namespace Sequential.Platform.Tests;

public sealed class PrefetchTests
{
    private const int Mebibyte = 1 << 20;

    [Fact]
    public void A_message_waits_for_room_unless_it_is_alone_or_the_channel_closes()
    {
        var prefetched = new PrefetchedBytes();
        Assert.True(prefetched.TakeAsync(40 * Mebibyte).IsCompleted);

        var second = prefetched.TakeAsync(20 * Mebibyte);
        Assert.False(second.IsCompleted);
        prefetched.Release(40 * Mebibyte);
        Assert.True(second.IsCompleted);

        var third = prefetched.TakeAsync(20 * Mebibyte);
        Assert.False(third.IsCompleted);
        prefetched.Lift();
        Assert.True(third.IsCompleted);
    }

    [Fact]
    [Trait("Pace", "Slow")]
    public async Task A_backlog_that_is_larger_than_the_heap_is_stored_in_order()
    {
        const int Messages = 30;
        var database = await Shared.DatabaseAsync();
        var partner = await Partner.InNewVirtualHostAsync();
        await using var server = await FeedServer.StartAsync(
            database, partner.Url, environment: new() { ["DOTNET_GCHeapHardLimit"] = "0xE000000" });
        await server.RegisterAsync("large");
        await partner.ConsumedAsync();

        await using (await DatabaseLock.StopCommitsAsync(database))
        {
            await partner.PublishBurstAsync(
                Enumerable.Range(1, Messages).Select(week => Partner.Week("large", week).PadRight(8 * Mebibyte)));
        }

        var received = await server.ReceivedAsync("large", Messages);
        Assert.Equal(
            Enumerable.Range(1, Messages).Select(week => $"{week}"),
            received.Select(recorded => ((ReportsReceived)recorded.Read()).Reports[0].Period));
        Assert.DoesNotContain("OutOfMemory", server.Log);
        Assert.DoesNotContain("Reading reports from", server.Log);
    }
}
