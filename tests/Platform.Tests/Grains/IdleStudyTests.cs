using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class IdleStudyTests
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task Idle_studies_leave_memory_and_store_checkpoints()
    {
        var database = await Shared.DatabaseAsync();
        await using var platform = await StartAsync(database, idle: Idle);
        Assert.True((await platform.Commands.SubmitAsync(Week("unknown", 1, 1), "test")).IsRefused);
        foreach (var study in new[] { "a", "b", "c", "d" })
        {
            await platform.RegisterAsync(study);
            await platform.SubmitAsync(Week(study, 1, 1));
        }

        await Eventually.SucceedsAsync(async () => Assert.Empty(await platform.InMemoryAsync()));
        await CheckpointsReachAsync(database, "a 3, b 3, c 3, d 3");
    }

    [Fact]
    public async Task A_full_node_lets_its_oldest_study_go_and_loses_none_of_the_calls_that_wait_for_it()
    {
        const int Weeks = 40;
        var database = await Shared.DatabaseAsync();
        await using var platform = await StartAsync(database, residents: 2);
        await platform.RegisterAsync("a");
        await platform.RegisterAsync("b");

        var receipts = Enumerable.Range(1, Weeks).Select(week => platform.SubmitAsync(Week("a", week, 1))).ToList();
        await Task.WhenAny(receipts);
        await platform.RegisterAsync("c");

        Assert.All(await Task.WhenAll(receipts), receipt => Assert.Equal(1, receipt.Added));
        Assert.Equal(Weeks, (await platform.StudyAsync("a")).Observed);
        await platform.RegisterAsync("d");
        await platform.RegisterAsync("e");
        await Eventually.SucceedsAsync(async () => Assert.Equal(["d", "e"], await platform.InMemoryAsync()));
        await CheckpointsReachAsync(database, $"a {(await platform.StudyAsync("a")).Version}, b 1, c 1");
    }

    [Fact]
    public async Task A_study_that_has_left_memory_answers_as_one_that_never_did()
    {
        var database = await Shared.DatabaseAsync();
        await using var resting = await StartAsync(database, idle: Idle);
        await using var waking = await StartAsync(await Shared.DatabaseAsync(), idle: TimeSpan.FromHours(1));
        await Task.WhenAll(resting.RegisterAsync("study"), waking.RegisterAsync("study"));
        Submission[][] spells =
        [
            [.. Enumerable.Range(1, 12).Select(week => Week("study", week, 1, $"w{week}"))],
            [Week("study", 13, 2, "w13"), Week("study", 12, 0), Week("study", 2, 1, "w2")],
            [Week("study", 1, 3), Week("study", 14, 40, "w14")],
        ];

        foreach (var spell in spells)
        {
            foreach (var submission in spell)
            {
                Assert.Equal(await waking.SubmitAsync(submission), await resting.SubmitAsync(submission));
            }

            await CheckpointsReachAsync(database, $"study {(await resting.StudyAsync("study")).Version}");
        }

        Assert.Equal(["study"], await waking.InMemoryAsync());
        var looks = await Task.WhenAll(
            new[] { waking, resting }.Select(platform => platform.Get<StudyQueries>().LooksAsync("study", default, default)));
        Assert.Equal(Decision.Signal, looks[0].Value![^1].Decision);
        Assert.Equal(looks[0].Value, looks[1].Value);
    }

    private static Task CheckpointsReachAsync(string database, string versions) => Eventually.SucceedsAsync(async () =>
        Assert.Equal(
            versions,
            await Sql.RunAsync(
                database, "select string_agg(key || ' ' || version, ', ' order by key) from sequential.checkpoints")));
}
