using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class AppendsTests
{
    /// <summary>A writer is ahead of the log after a restore or a fail-over. No index would stop it from leaving a gap.</summary>
    [Theory]
    [InlineData("first", 2)]
    [InlineData("middle", 2)]
    [InlineData("last", 1)]
    [InlineData("first", -2)]
    [InlineData("middle", -1)]
    [InlineData("last", -3)]
    public async Task An_append_that_does_not_follow_its_log_fails_the_whole_transaction(string stale, int aheadBy)
    {
        var database = await Shared.DatabaseAsync();
        await using var platform = await StartAsync(database);
        var log = platform.Get<EventLog>();
        List<Commit> sound = [], mixed = [];
        foreach (var key in new[] { "first", "middle", "last" })
        {
            await platform.RegisterAsync(key);
            await platform.SubmitAsync(Week(key, 1, 1));
            var (state, head) = (await log.LoadAsync(key, default, default))!;
            var change = Decider.Decide(state, new SubmitReports(Week(key, 2, 1))).Value!.Change;
            var origin = new Origin("test", DateTimeOffset.UtcNow, "x");
            sound.Add(Commit.Of(key, head, change, origin));
            mixed.Add(key == stale ? Commit.Of(key, head with { Version = head.Version + aheadBy }, change, origin) : sound[^1]);
        }

        var fault = await Assert.ThrowsAnyAsync<Exception>(() => log.AppendAsync(mixed, Eventually.Patience));

        Assert.False(Database.IsUnavailable(fault));
        Assert.Equal("9 9 9", await TotalsAsync());
        await log.AppendAsync(sound, Eventually.Patience);
        Assert.Equal("15 15 15", await TotalsAsync());

        Task<string?> TotalsAsync() => Sql.RunAsync(database, """
            select concat_ws(' ',
                (select count(*) from sequential.mt_events where stream_id <> 'mt_tombstone'),
                (select sum(version) from sequential.mt_streams where id <> 'mt_tombstone'),
                (select sum(version) from sequential.studies))
            """);
    }

    [Theory]
    [InlineData("select from sequential.studies for update")]
    [InlineData("select from sequential.mt_streams for update")]
    [InlineData("lock table sequential.signals in exclusive mode")]
    public async Task An_append_that_is_locked_out_leaves_no_tombstones(string locking)
    {
        var database = await Shared.DatabaseAsync();
        await using (var platform = await StartAsync(database))
        {
            await platform.RegisterAsync("study");
            var log = platform.Get<EventLog>();
            var (state, head) = (await log.LoadAsync("study", default, default))!;
            var signal = Decider.Decide(state, new SubmitReports(Week("study", 1, 30))).Value!.Change;
            var commit = Commit.Of("study", head, signal, new("test", DateTimeOffset.UtcNow, "x"));
            await using var held = await DatabaseLock.TakeAsync(database, locking);

            var fault = await Assert.ThrowsAnyAsync<Exception>(() => log.AppendAsync([commit], TimeSpan.FromMilliseconds(50)));

            Assert.True(Database.IsLockedOut(fault));
        }

        // Marten writes tombstones in the background, and has finished once its store is disposed of.
        Assert.Equal("0", await Sql.RunAsync(database, "select count(*) from sequential.mt_events where type = 'tombstone'"));
    }

    [Fact]
    public async Task Marten_reads_the_stream_back_and_can_go_on_with_it()
    {
        await using var platform = await StartAsync(await Shared.DatabaseAsync());
        await platform.RegisterAsync("study");
        await platform.SubmitAsync(Week("study", 1, 1));
        await using var session = platform.Get<Database>().Store.LightweightSession();

        session.Events.Append("study", 4, new StudyClosed("done"));
        await session.SaveChangesAsync();

        var events = await session.Events.FetchStreamAsync("study");
        Assert.Equal(
            [typeof(StudyRegistered), typeof(ReportsReceived), typeof(LookTaken), typeof(StudyClosed)],
            events.Select(stored => stored.Data.GetType()));
        Assert.Equal([(1L, 1L), (2, 2), (3, 3), (4, 4)], events.Select(stored => (stored.Version, stored.Sequence)));
    }
}
