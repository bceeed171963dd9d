using System.Data;

namespace Sequential.Dashboard;

/// <summary>Keeps a form's files in the database from its dry run until its sender confirms it, on whichever node.</summary>
internal sealed class Uploads(Database database)
{
    private const int KeptMinutes = 60;
    private const int KeptPerCaller = 5;

    private static readonly Refusal Gone = Refusal.NotFound(
        "file", $"This upload was cancelled, or is over {KeptMinutes} minutes old. Upload it again.");

    /// <summary>Also deletes every upload that has expired, and the caller's oldest if there are too many.</summary>
    /// <returns>The upload's id.</returns>
    public async Task<string> KeepAsync(UploadedFiles files, string by, CancellationToken cancellation)
    {
        await database
            .Command(
                $"""
                delete from sequential.uploads
                where at < now() - interval '{KeptMinutes} minutes' or upload ->> 'id' in (
                    select upload ->> 'id' from sequential.uploads where by = $1
                    group by 1 order by max(at) desc offset {KeptPerCaller - 1})
                """,
                Owner(by))
            .RunAsync(cancellation);

        // One transaction gives them one time, so that they expire together.
        var id = $"{Guid.NewGuid()}";
        await using var connection = await database.Connections.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        foreach (var (place, (field, file)) in files.All.Index())
        {
            await transaction
                .Command(
                    """
                    insert into sequential.uploads (id, by, upload, content)
                    values (gen_random_uuid(), $1, jsonb_build_object('id', $2, 'place', $3, 'field', $4, 'name', $5), $6)
                    """,
                    Owner(by), id, place, Text.Printable(field), file.Name, file.FromStart())
                .RunAsync(cancellation);
        }

        await transaction.CommitAsync(cancellation);
        return id;
    }

    /// <summary>Adds private copies of the upload's files to <paramref name="files"/>.</summary>
    /// <returns>A refusal if it has expired, or is another caller's.</returns>
    public async Task<Refusal?> ReadAsync(string id, string by, UploadedFiles files)
    {
        await using var read = database.Command(
            $"""
            select upload ->> 'field', upload ->> 'name', content from sequential.uploads
            where upload ->> 'id' = $1 and by = $2 and at >= now() - interval '{KeptMinutes} minutes'
            order by upload -> 'place'
            """,
            id, Owner(by));
        await using var row = await read.ExecuteReaderAsync(CommandBehavior.SequentialAccess);
        while (await row.ReadAsync())
        {
            var copy = SpooledFile.Create();
            files.Add(row.GetString(0), new(row.GetString(1), copy));
            await using var stored = await row.GetStreamAsync(2);
            await stored.CopyToAsync(copy);
        }

        return files.All.Count == 0 ? Gone : null;
    }

    public Task DeleteAsync(string id, string by) =>
        database.Command("delete from sequential.uploads where upload ->> 'id' = $1 and by = $2", id, Owner(by)).RunAsync();

    // During an upgrade, a node of another release must not confirm a file whose options it would ignore.
    private static string Owner(string by) => $"{ReleaseLevel.Current} {by}";
}
