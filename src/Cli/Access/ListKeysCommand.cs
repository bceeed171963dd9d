using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ListKeysCommand : KeyCommand<List<ApiKey>>
{
    public ListKeysCommand()
        : base("list", "List every key there has been, with who made and revoked it.", "keys list") => this.AddFormats();

    protected override Task<List<ApiKey>> RunAsync(ParseResult arguments, ServerClient server) =>
        server.GetAsync<List<ApiKey>>(new("keys"));

    protected override Task<List<ApiKey>> RunAsync(ParseResult arguments, KeyStore store) => store.ListAsync();

    protected override void Print(List<ApiKey> result, Format format)
    {
        if (result.Count == 0 && format == Format.Text)
        {
            Console.WriteLine("No keys yet. Make one with 'sequential keys create NAME --role admin'.");
            return;
        }

        new Table<ApiKey>
        {
            { "Name", "name", key => key.Name },
            { "Status", "status", key => key.Status.Word() },
            { "Roles", "roles", key => string.Join("; ", key.Roles.Select(role => role.Word())) },
            { "Sites", "sites", key => key.Sites.Count == 0 ? null : string.Join("; ", key.Sites) },
            { "Created (UTC)", "created_at", key => key.CreatedAt },
            { "By", "created_by", key => key.CreatedBy },
            { "Expires (UTC)", "expires_at", key => key.ExpiresAt },
            { "Revoked (UTC)", "revoked_at", key => key.RevokedAt },
            { "By", "revoked_by", key => key.RevokedBy },
        }.Print(result, format);
    }
}
