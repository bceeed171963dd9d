using System.Data;

namespace Sequential.Dashboard;

/// <summary>Keeps a file in the database from its dry run until its sender confirms it, on whichever node.</summary>
internal sealed class Uploads(Database database)
{
    private const int KeptMinutes = 60;
    private const int KeptPerCaller = 6;

    private static readonly Refusal Gone = Refusal.NotFound(
        "file", $"This upload was cancelled, or is over {KeptMinutes} minutes old. Upload it again.");

    /// <summary>Also deletes every upload that has expired, and the caller's oldest if there are too many.</summary>
    /// <returns>The upload's id.</returns>
    public async Task<string> KeepAsync(IFormFile file, string by, CancellationToken cancellation)
    {
        var id = Guid.NewGuid();
        await using var content = file.OpenReadStream();
        await database
            .Command(
                $$"""
                with old as (
                    delete from sequential.uploads
                    where at < now() - interval '{{KeptMinutes}} minutes'
                        or id in (select id from sequential.uploads where by = $2 order by at desc offset {{KeptPerCaller - 1}})
                )
                insert into sequential.uploads (id, by, upload, content) values ($1, $2, '{}', $3)
                """,
                id, Owner(by), content)
            .RunAsync(cancellation);
        return $"{id}";
    }

    /// <returns>A private copy of the file, unless it has expired or is another caller's.</returns>
    public async Task<Outcome<Stream>> OpenAsync(string id, string by)
    {
        await using var read = database.Command(
            $"""
            select content from sequential.uploads
            where id::text = $1 and by = $2 and at >= now() - interval '{KeptMinutes} minutes'
            """,
            id, Owner(by));
        await using var row = await read.ExecuteReaderAsync(CommandBehavior.SequentialAccess);
        if (!await row.ReadAsync())
        {
            return Gone;
        }

        await using var stored = await row.GetStreamAsync(0);
        return await SpooledFile.CopyAsync(stored, CancellationToken.None);
    }

    public Task DeleteAsync(string? id, string by) =>
        database.Command("delete from sequential.uploads where id::text = $1 and by = $2", id ?? "", Owner(by)).RunAsync();

    // During an upgrade, a node of another release must not confirm a file whose options it would ignore.
    private static string Owner(string by) => $"{ReleaseLevel.Current} {by}";
}
