using System.CommandLine;

namespace Sequential.Cli;

internal sealed class CloseCommand : ClientCommand
{
    private readonly Argument<string?> _study =
        new("STUDY") { Description = "The study's name.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _reason = Flags.Text("--reason", "text", "Why, for the log.").Required();

    public CloseCommand()
        : base(
            "close", "Close a study, or a whole season, to further reports for good. Its history stays.",
            "studies close mmr-fever --reason \"Product withdrawn\"",
            "studies close --protocol season-2025 --reason \"The season is over\"")
    {
        Add(_study);
        Add(SeasonFiles.Flag);
        Add(_reason);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var name = arguments.GetValue(_study);
        var body = new { Reason = arguments.GetValue(_reason) };
        if (await ServerSeason.NamedAsync(arguments, server, name) is { } season)
        {
            var closed = await server.PostAsync<List<Study>>(season.RouteTo("/close"), body);
            await SeasonOutput.PrintAsync(season, closed, server, format);
            return;
        }

        var route = Route.Study(name ?? throw Failure.Refused("Name a STUDY, or give --protocol."), "/close");
        var study = await server.PostAsync<Study>(route, body);
        if (format == Format.Json)
        {
            Formats.PrintJson(study);
            return;
        }

        StudyOutput.Print([study], new(format));
    }
}
