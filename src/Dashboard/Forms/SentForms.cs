using System.Text.Json;

namespace Sequential.Dashboard;

internal enum FormStage
{
    /// <summary>Its dry run waits to be confirmed.</summary>
    Checked,
    Storing,

    /// <summary>It was refused or cut off, and may be sent again.</summary>
    Stopped,
    Stored,
}

/// <summary>A dry run or a result, as it was shown.</summary>
/// <param name="Address">The page that shows it.</param>
/// <param name="Values">What was typed, by the field's name.</param>
internal sealed record FormAnswer(string Address, Dictionary<string, string> Values)
{
    public string? Notice { get; init; }

    public string? Title { get; init; }

    /// <summary>Rendered by this server, and so escaped already.</summary>
    public string? Html { get; init; }
}

internal sealed record SentForm(Guid Id, FormStage Stage, FormAnswer? DryRun, FormAnswer? Result);

/// <summary>Keeps what came of each caller's latest forms in the database, where every node finds it.</summary>
internal sealed class SentForms(Database database)
{
    /// <summary>As long as a session lasts.</summary>
    public const int KeptHours = 8;

    private const int KeptPerCaller = 100;

    public async Task<SentForm?> FindAsync(Guid id, string by) => await database
        .Command("select stage, dry_run, result from sequential.sent_forms where id = $1 and by = $2", id, by)
        .Rows(row => new SentForm(
            id, Enum.Parse<FormStage>(row.GetString(0), ignoreCase: true), Read(row[1] as string), Read(row[2] as string)))
        .SingleOrDefaultAsync();

    public async Task KeepDryRunAsync(Guid id, string by, FormAnswer dryRun)
    {
        await ForgetOldAsync(by);
        await database
            .Command(
                "insert into sequential.sent_forms (id, by, stage, dry_run) values ($1, $2, 'checked', $3)",
                id, by, JsonSerializer.Serialize(dryRun))
            .RunAsync();
    }

    /// <returns>False if another request is storing this form, or has stored it.</returns>
    public async Task<bool> TryStartAsync(Guid id, string by) => await database
        .Command(
            """
            insert into sequential.sent_forms as sent (id, by, stage) values ($1, $2, 'storing')
            on conflict (by, id) do update set stage = 'storing', at = now() where sent.stage in ('checked', 'stopped')
            """,
            id, by)
        .RunAsync() == 1;

    /// <summary>Without a result, the form may be sent again.</summary>
    public async Task FinishAsync(Guid id, string by, FormAnswer? result)
    {
        var stage = result is null ? FormStage.Stopped : FormStage.Stored;
        await database
            .Command(
                "update sequential.sent_forms set stage = $3, result = $4 where id = $1 and by = $2",
                id, by, stage.Word(), result is null ? null : JsonSerializer.Serialize(result))
            .RunAsync();
        await ForgetOldAsync(by);
    }

    private static FormAnswer? Read(string? json) => json is null ? null : JsonSerializer.Deserialize<FormAnswer>(json);

    private Task<int> ForgetOldAsync(string by) => database
        .Command(
            $"""
            delete from sequential.sent_forms
            where at < now() - interval '{KeptHours} hours'
                or by = $1 and id in (select id from sequential.sent_forms where by = $1 order by at desc offset {KeptPerCaller})
            """,
            by)
        .RunAsync();
}
