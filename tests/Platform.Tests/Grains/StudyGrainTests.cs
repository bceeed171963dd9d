using Npgsql;
using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class StudyGrainTests
{
    /// <summary>Two clusters on one database are the worst case of a duplicate activation.</summary>
    [Fact]
    public async Task Two_writers_on_one_study_cannot_both_win()
    {
        var database = await Shared.DatabaseAsync();
        await using var left = await StartAsync(database);
        await using var right = await StartAsync(database);
        var registered = await Task.WhenAll(left.RegisterAsync("shared"), right.RegisterAsync("SHARED"));
        Assert.Single(registered, one => one.Created);

        for (var week = 1; week <= 25; week++)
        {
            var rivals = await Task.WhenAll(
                left.Commands.SubmitAsync(Week("shared", week, 0, $"w{week}"), "left"),
                right.Commands.SubmitAsync(Week("shared", week, 1, $"w{week}"), "right"));

            Assert.Equal([null, RefusalKind.Conflict], rivals.Select(outcome => outcome.Refusal?.Kind).Order());
        }

        var events = await left.EventsAsync("shared");
        Assert.Equal(51, events.Count);
        Assert.All(events, recorded => Assert.Equal(Chain.HashOf(recorded), recorded.Hash));
        Assert.Equal(events.Count(recorded => recorded.By == "right") / 2, (await right.StudyAsync("shared")).Observed);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_writer_with_stale_memory_does_not_mistake_a_revision_for_a_repeat(bool dryRun)
    {
        var database = await Shared.DatabaseAsync();
        await using var left = await StartAsync(database);
        await using var right = await StartAsync(database);
        await left.RegisterAsync("shared");
        await left.SubmitAsync(Week("shared", 1, 2));
        await right.SubmitAsync(Week("shared", 1, 3));

        Assert.Equal(1, (await left.Commands.SubmitAsync(Week("shared", 1, 2), "test", dryRun)).Value!.Receipt.Revised);
        Assert.Equal(dryRun ? 3 : 2, (await left.StudyAsync("shared")).Observed);
    }

    [Fact]
    public async Task A_commit_whose_answer_is_lost_or_that_never_arrives_is_applied_once()
    {
        using var proxy = new CommitCutter(await Shared.DatabaseAsync());
        await using var platform = await StartAsync(proxy.ConnectionString);
        await platform.RegisterAsync("study");
        (Cut Cut, string? Id)[] faults =
            [(Cut.BeforeItsAnswer, "a"), (Cut.BeforeItsAnswer, null), (Cut.BeforeTheCommit, "b"), (Cut.BeforeTheCommit, null)];

        foreach (var (week, (cut, id)) in faults.Index())
        {
            proxy.Next = cut;
            var receipt = await platform.SubmitAsync(Week("study", week, 1, id));

            Assert.Equal(Cut.None, proxy.Next);
            Assert.Equal(new Receipt { Added = 1, Version = 3 + (2 * week) }, receipt);
        }

        Assert.Equal((9, 4), ((await platform.EventsAsync("study")).Count, (await platform.StudyAsync("study")).Observed));
        Assert.True((await platform.SubmitAsync(Week("study", 0, 1, "a"))).Duplicate);
    }

    [Fact]
    public async Task One_studys_conflict_does_not_fail_those_that_share_its_transaction()
    {
        await using var platform = await StartAsync(await Shared.DatabaseAsync());
        var solution = (await platform.Get<CriticalValues>().SolveAsync(new(50), default)).Value!;
        await platform.RegisterAsync("s77");

        var appends = Enumerable.Range(0, 150).Select(index => $"s{index}")
            .Select(key => Commit.Of(
                key, null,
                Decider.Decide(null, new RegisterStudy(key, new() { Design = solution.Design }, solution)).Value!.Change,
                new("test", DateTimeOffset.UtcNow, "x")))
            .ToList().ConvertAll(platform.Get<CommitQueue>().AppendAsync);
        await Task.WhenAll(appends)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        Assert.Equal([77], appends.Index().Where(append => append.Item.IsFaulted).Select(append => append.Index));
        Assert.Equal(150, (await platform.Get<StudyLists>().StudiesAsync(null, null, null, 1_000, default)).Items.Count);
    }

    [Fact]
    public async Task The_database_refuses_to_change_events_and_an_unknown_one_stops_only_its_study()
    {
        var database = await Shared.DatabaseAsync();
        await using (var before = await StartAsync(database))
        {
            await Task.WhenAll(before.RegisterAsync("broken"), before.RegisterAsync("sound"));
            await before.SubmitAsync(Week("broken", 1, 1));
        }

        string[] changes =
        [
            "update sequential.mt_events set type = 'x'", "delete from sequential.mt_events",
            "delete from sequential.mt_streams", "truncate sequential.mt_streams cascade",
        ];
        foreach (var statement in changes)
        {
            Assert.Contains(
                "never updated or deleted",
                (await Assert.ThrowsAsync<PostgresException>(() => Sql.RunAsync(database, statement))).Message);
        }

        await Sql.RunAsync(
            database, "set session_replication_role = replica; update sequential.mt_events set type = 'novel' where version = 3");
        await using var platform = await StartAsync(database);

        var refusal = (await platform.Commands.SubmitAsync(Week("broken", 2, 1), "test")).Refusal!;
        Assert.Equal(RefusalKind.Unreadable, refusal.Kind);
        Assert.Contains("Event 3 ('novel') of study 'broken'", refusal.ToString());
        Assert.Equal(
            RefusalKind.Unreadable, (await platform.Get<StudyQueries>().LooksAsync("broken", default, default)).Refusal?.Kind);
        Assert.Equal(1, (await platform.SubmitAsync(Week("sound", 1, 1))).Added);
    }

    [Theory]
    [InlineData("select 1")]
    [InlineData("update sequential.checkpoints set checkpoint = substring(checkpoint for 500)")]
    [InlineData("update sequential.checkpoints set version = version - 1")]
    [InlineData("update sequential.checkpoints set version = 999")]
    public async Task A_long_study_goes_on_from_its_checkpoint_or_from_its_log_if_that_is_damaged(string damage)
    {
        var database = await Shared.DatabaseAsync();
        await using (var before = await StartAsync(database))
        {
            await before.RegisterAsync("long");
            for (var week = 1; week <= 20; week++)
            {
                await before.SubmitAsync(Week("long", week, 1, $"w{week}"));
            }
        }

        await Sql.RunAsync(database, damage);
        await using var platform = await StartAsync(database);
        Assert.Equal(damage == "select 1", (await platform.Get<CheckpointReader>().LoadAsync("long"))!.State.Summary is not null);

        Assert.Equal(1, (await platform.SubmitAsync(Week("long", 21, 1, "w21"))).Added);
        Assert.Equal(
            RefusalKind.Conflict, (await platform.Commands.SubmitAsync(Week("long", 22, 1, "w2"), "test")).Refusal?.Kind);
        Assert.Equal(1, (await platform.SubmitAsync(Week("long", 22, 1))).Added);
        Assert.Equal(1, (await platform.SubmitAsync(Week("long", 1, 3))).Revised);
        Assert.Equal(24, (await platform.Get<EventLog>().LoadAsync("long", default, default))!.State.ToStudy().Observed);
    }

    [Fact]
    public async Task A_study_goes_on_after_a_crash_that_left_its_checkpoint_behind_the_revision_of_an_old_week()
    {
        var database = await Shared.DatabaseAsync();
        await using (var first = await StartAsync(database))
        {
            await first.RegisterAsync("long");
            for (var week = 1; week <= 20; week++)
            {
                await first.SubmitAsync(Week("long", week, 1));
            }
        }

        await Sql.RunAsync(database, "create table older as table sequential.checkpoints");
        await using (var second = await StartAsync(database))
        {
            await second.SubmitAsync(Week("long", 1, 3));
        }

        await Sql.RunAsync(database, "delete from sequential.checkpoints; insert into sequential.checkpoints table older");
        await using var platform = await StartAsync(database);

        Assert.Equal(1, (await platform.SubmitAsync(Week("long", 21, 1))).Added);
        Assert.Equal(23, (await platform.Get<StudyLists>().FindAsync("long", default))!.Observed);
    }

    [Fact]
    public async Task Studies_that_load_together_each_get_their_own_checkpoint_and_the_events_since()
    {
        var database = await Shared.DatabaseAsync();
        var studies = Enumerable.Range(1, 30).ToList();
        await using (var first = await StartAsync(database))
        {
            await Task.WhenAll(studies.Select(study => first.RegisterAsync($"s{study}", limit: 500)));
            await Task.WhenAll(studies.Select(study => first.SubmitAsync(Week($"s{study}", 1, study, "w1"))));
        }

        // As after a crash, the second week's events are stored and their checkpoints are not.
        await Sql.RunAsync(database, "create table older as select * from sequential.checkpoints where key <> 's3'");
        await using (var second = await StartAsync(database))
        {
            await Task.WhenAll(studies.Where(int.IsEvenInteger).Select(study => second.SubmitAsync(Week($"s{study}", 2, 100))));
        }

        await Sql.RunAsync(database, "delete from sequential.checkpoints; insert into sequential.checkpoints table older");
        await using var platform = await StartAsync(database);
        var loaded = await Task.WhenAll(
            studies.Prepend(0).Select(study => platform.Get<CheckpointReader>().LoadAsync($"s{study}")));

        Assert.Equal("29", await Sql.RunAsync(database, "select count(*) from older"));
        Assert.Equal(
            [null, .. studies.Select(study => int.IsEvenInteger(study) ? study + 100 : study)],
            loaded.Select(study => study?.State.LastLook?.Observed));
        Assert.True((await platform.SubmitAsync(Week("s5", 1, 5, "w1"))).Duplicate);
    }

    [Fact]
    public async Task Lists_and_reads_activate_no_study_grain()
    {
        var database = await Shared.DatabaseAsync();
        await using (var before = await StartAsync(database))
        {
            await before.RegisterAsync("study");
            await before.SubmitAsync(Week("study", 1, 20));
        }

        await using var platform = await StartAsync(database);
        Assert.Single((await platform.Get<StudyLists>().StudiesAsync(StudyStatus.Signal, "STU", null, 10, default)).Items);
        Assert.Equal(3, (await platform.EventsAsync("study")).Count);
        Assert.Empty(await platform.InMemoryAsync());

        await platform.SubmitAsync(Week("study", 2, 0));
        Assert.Equal(["study"], await platform.InMemoryAsync());
    }

    [Fact]
    public async Task Nodes_that_migrate_an_empty_database_together_do_not_collide()
    {
        var connectionString = await Shared.EmptyDatabaseAsync();

        var applied = await Task.WhenAll(Enumerable.Range(0, 4).Select(async _ =>
        {
            await using var database = new Database(connectionString);
            return await Migrations.ApplyAsync(database, default);
        }));

        Assert.Contains("studies.sql", applied.SelectMany(steps => steps));
        Assert.Distinct(applied.SelectMany(steps => steps));
    }
}
