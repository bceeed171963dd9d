namespace Sequential.Platform.Tests;

/// <summary>What needs a database of its own, but no server.</summary>
public sealed class StoredHistoryTests
{
    [Fact]
    public async Task A_restore_that_fails_midway_leaves_nothing_and_can_be_run_again()
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        await Sql.RunAsync(connection, "alter table sequential.signals add constraint broken check (key <> 'guillain-barré')");

        await Assert.ThrowsAnyAsync<Exception>(() => RestoreAsync(database));

        Assert.Null(await Sql.RunAsync(connection, $"select id from sequential.mt_streams where id <> '{Name.ReservedKey}'"));
        await Sql.RunAsync(connection, "alter table sequential.signals drop constraint broken");
        Assert.Equal(new Restored(4, 35, 2, Duplicate: false), await RestoreAsync(database));
        Assert.Empty(await ProblemsAsync(database));
    }

    /// <summary>A database may hold the stream in which Marten notes a failed append.</summary>
    [Fact]
    public async Task Martens_tombstones_pass_for_neither_history_nor_a_study()
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        await using var session = database.Store.LightweightSession();
        session.Events.StartStream("lost", new StudyClosed("never stored"));
        session.QueueSqlCommand("insert into sequential.no_such_table values (1)");
        await Assert.ThrowsAnyAsync<Exception>(() => session.SaveChangesAsync());
        await Eventually.TrueAsync(async () =>
            await Sql.RunAsync(connection, "select string_agg(id, ',') from sequential.mt_streams") == Name.ReservedKey);

        Assert.True(Name.OfStudy("MT_Tombstone").IsRefused);
        Assert.Equal(new Restored(4, 35, 2, Duplicate: false), await RestoreAsync(database));
        Assert.Empty(await ProblemsAsync(database));
    }

    [Fact]
    public async Task A_damaged_log_is_named_and_stops_no_other_study()
    {
        var connection = await Shared.DatabaseAsync();
        await using var database = new Database(connection);
        await RestoreAsync(database);
        await Sql.RunAsync(connection, """
            alter table sequential.mt_events disable trigger events_are_permanent;
            update sequential.mt_events set type = 'from-the-future' where stream_id = 'dtap/seizure' and version = 3;
            delete from sequential.mt_events where stream_id = 'guillain-barré' and version >= 5;
            update sequential.mt_events set headers = '{"at":7}' where stream_id = 'planned';
            delete from sequential.studies where key = 'mmr/fever';
            delete from sequential.signals where key = 'mmr/fever';
            """);

        var rebuilt = await new Rebuild(database).RunAsync((_, _) => { }, default);
        Assert.Equal(["dtap/seizure", "guillain-barré", "planned"], rebuilt.Problems.Select(problem => problem.Study));
        Assert.Contains("'from-the-future'", rebuilt.Problems[0].Message);
        Assert.Equal(1, rebuilt.Repaired);

        var problems = await ProblemsAsync(database);
        Assert.Equal(
            [("DTaP/seizure", 3L), ("Guillain-Barré", 5)], problems.Take(2).Select(problem => (problem.Study, problem.Version)));
        Assert.Equal("planned", problems[^1].Study);
        Assert.DoesNotContain(problems, problem => problem.Study == "MMR/fever");

        // A study that has not changed since is not replayed, so its log is not even read.
        var past = new PastStudies(database);
        Assert.Equal(
            4, (await past.ListAsync(UtcTime.Parse("2024-04-01")!.Value, null, null, null, 10, default)).Value?.Items.Count);
        Assert.Equal(
            RefusalKind.Unreadable,
            (await past.ListAsync(UtcTime.Parse("2024-03-03")!.Value, null, null, null, 10, default)).Refusal?.Kind);
    }

    /// <summary>If this fails after an upgrade of Marten or Orleans, existing databases need a migration.</summary>
    [Fact]
    public async Task The_rows_in_the_database_keep_their_form()
    {
        var connection = await Shared.DatabaseAsync();
        await using var platform = await TestPlatform.StartAsync(connection);
        await RestoreAsync(platform.Get<Database>());

        // A spending boundary has no critical value whose last digits could depend on the processor.
        var design = new StudyDesign { Limit = 20, Boundary = Statistics.Boundary.Spending }.ToDesign();
        Assert.False((await platform.Get<CriticalValues>().SolveAsync(design, default)).IsRefused);

        var rows = await Sql.RunAsync(connection, """
            select concat_ws(E'\n',
                (select string_agg((to_jsonb(e) - '{id,seq_id,timestamp}'::text[])::text, E'\n' order by version)
                    from sequential.mt_events e where stream_id = 'mmr/fever' and version in (1, 8, 11)),
                (select to_jsonb(s) - '{created,timestamp}'::text[] from sequential.mt_streams s where id = 'mmr/fever'),
                (select to_jsonb(g) - '{payload,modified_at}'::text[]
                        || jsonb_build_object('payload', convert_from(payload, 'UTF8'))
                    from sequential.orleans_grain_states g))
            """);
        Assert.Equal(
            await File.ReadAllLinesAsync(Path.Combine(AppContext.BaseDirectory, "fixtures", "rows.jsonl")), rows?.Split('\n'));
    }

    private static async Task<IReadOnlyList<Finding>> ProblemsAsync(Database database)
    {
        using var exports = new Exports(database, TimeProvider.System);
        using var check = new ExportCheck(new(), new());
        return (await exports.ReadAsync(null, readModel: true, check.RunAsync, default)).Value!.Problems;
    }

    private static async Task<Restored?> RestoreAsync(Database database)
    {
        await using var export = File.OpenRead(AuditFixture.Export);
        return (await new Restore(database, new(database, TimeProvider.System)).RunAsync(export, (_, _) => { }, default)).Value;
    }
}
