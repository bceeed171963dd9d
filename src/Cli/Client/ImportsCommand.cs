using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ImportsCommand : ClientCommand
{
    public ImportsCommand()
        : base(
            "imports", "List the imports of reports, newest first, with their state, sender and id.",
            "imports", "imports --csv") =>
        this.AddFormats();

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var imports = await server.ListAsync<ImportRecord>(new("imports"));
        if (format == Format.Json)
        {
            Formats.PrintJson(imports);
            return;
        }

        if (imports.Count == 0 && format == Format.Text)
        {
            Console.WriteLine("No imports.");
            return;
        }

        new Table<ImportRecord>
        {
            { "Id", "id", import => import.Id },
            { "State", "state", import => import.State.Word() },
            { "Sent (UTC)", "at", import => import.At },
            { "By", "by", import => import.By },
            { "File", "file", import => import.File },
            { "Studies", "studies", import => import.Studies },
            { "Stored", "stored", import => import.Stored },
            { null, "withdrawn_at", import => import.WithdrawnAt },
            { "Withdrawn by", "withdrawn_by", import => import.WithdrawnBy },
            { "Reason", "withdrawal_reason", import => import.WithdrawalReason?.ReplaceLineEndings(" ") },
        }.Print(imports, format);
        if (format == Format.Text && imports.Exists(import => import.State == ImportState.Stopped))
        {
            Console.WriteLine("\nTo finish an import that stopped, import the same file again with the same options.");
        }
    }
}
