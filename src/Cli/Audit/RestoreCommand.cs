using System.CommandLine;

namespace Sequential.Cli;

internal sealed class RestoreCommand : ClientCommand
{
    private readonly Argument<string> _export = new("EXPORT") { Description = "An export; - is standard input." };

    public RestoreCommand()
        : base("restore", "Verify an export, and restore it into an empty server: all of it or nothing.", "restore network.jsonl")
    {
        Add(_export);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var path = arguments.GetRequiredValue(_export);
        await using var file = await UserFiles.OpenExportAsync(path, server.Cancellation);

        // The server verifies it too, but only after the upload.
        if (await VerifyCommand.VerifyAsync(file, path, new(), server.Cancellation) is { Ok: false } faulty)
        {
            throw new Failure(ExitCode.Refused, [.. faulty.Problems.Select(problem => $"{path}: {problem}")])
            {
                Advice = "The export does not verify, so nothing was restored.",
            };
        }

        file.Position = 0;
        server.WaitWithoutLimit();
        var restored = await server.FollowAsync<Restored>(new("admin/restore"), new StreamContent(file), file: null);
        if (format == Format.Json)
        {
            Formats.PrintJson(restored);
            return;
        }

        var size = $"{Wording.Count(restored.Studies, "study", "studies")}, {Wording.Count(restored.Events, "event")} and "
            + Wording.Count(restored.Signals, "signal");
        Console.WriteLine(restored.Duplicate ? $"The server holds exactly this history already: {size}." : $"Restored {size}.");
    }
}
