using System.CommandLine;

namespace Sequential.Cli;

internal sealed class RebuildCommand : ClientCommand
{
    public RebuildCommand()
        : base("rebuild", "Mend the lists of studies and signals from the logs. It is safe while reports arrive.", "rebuild") =>
        this.AddFormats(csv: false);

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var rebuilt = await server.FollowAsync<Rebuilt>(new("admin/rebuild"), content: null, file: null);
        if (format == Format.Json)
        {
            Formats.PrintJson(rebuilt);
        }
        else
        {
            Console.WriteLine($"Read {Wording.Count(rebuilt.Studies, "study", "studies")}: {rebuilt.Repaired} repaired, "
                + $"{rebuilt.Problems.Count} unreadable. Removed {rebuilt.Removed} that had no log.");
        }

        if (rebuilt.Problems.Count > 0)
        {
            throw new Failure(ExitCode.FaultFound, [.. rebuilt.Problems.Select(problem => $"{problem}")]);
        }
    }
}
