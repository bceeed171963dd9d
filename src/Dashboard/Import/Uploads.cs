using System.Data;
using System.Text.Json;

namespace Sequential.Dashboard;

/// <summary>Keeps a file in the database from its dry run until its sender confirms it, on whichever node.</summary>
internal sealed class Uploads(Database database)
{
    public const int KeptMinutes = 60;

    private const int KeptPerCaller = 5;

    /// <summary>Also deletes every upload that has expired, and the caller's oldest if there are too many.</summary>
    public async Task<Guid> KeepAsync(Upload upload, Stream content, string by, CancellationToken cancellation)
    {
        var id = Guid.NewGuid();
        await using var keep = database.Command(
            $"""
            with old as (
                delete from sequential.uploads
                where at < now() - interval '{KeptMinutes} minutes'
                    or id in (select id from sequential.uploads where by = $2 order by at desc offset {KeptPerCaller - 1})
            )
            insert into sequential.uploads (id, by, upload, content) values ($1, $2, $3::jsonb, $4)
            """,
            id, Owner(by), JsonSerializer.Serialize(upload), content);
        await keep.ExecuteNonQueryAsync(cancellation);
        return id;
    }

    /// <summary>Copies the file into <paramref name="content"/>.</summary>
    /// <returns>Null if it has expired, is gone, or is another caller's.</returns>
    public async Task<Upload?> ReadAsync(Guid id, string by, Stream content, CancellationToken cancellation)
    {
        await using var read = database.Command(
            $"""
            select upload, content from sequential.uploads
            where id = $1 and by = $2 and at >= now() - interval '{KeptMinutes} minutes'
            """,
            id, Owner(by));
        await using var row = await read.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellation);
        if (!await row.ReadAsync(cancellation))
        {
            return null;
        }

        var upload = JsonSerializer.Deserialize<Upload>(await row.GetFieldValueAsync<string>(0, cancellation));
        await using var stored = await row.GetStreamAsync(1, cancellation);
        await stored.CopyToAsync(content, cancellation);
        content.Position = 0;
        return upload;
    }

    public async Task DeleteAsync(Guid id, string by)
    {
        await using var delete = database.Command("delete from sequential.uploads where id = $1 and by = $2", id, Owner(by));
        await delete.ExecuteNonQueryAsync();
    }

    // During an upgrade, a node of another release must not confirm a file whose options it would ignore.
    private static string Owner(string by) => $"{ReleaseLevel.Current} {by}";
}
