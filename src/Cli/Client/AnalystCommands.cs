using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Changes one study, and shows where it stands afterwards.</summary>
internal abstract class AnalystCommand : ClientCommand
{
    private readonly Argument<string> _study = new("STUDY") { Description = "The study's name." };
    private readonly string _route;

    protected AnalystCommand(string name, string route, string description, params string[] examples)
        : base(name, description, examples)
    {
        _route = route;
        Add(_study);
        this.AddFormats(csv: false);
    }

    protected sealed override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var study = await server.PostAsync<Study>(Route.Study(arguments.GetRequiredValue(_study), _route), Body(arguments));
        if (format == Format.Json)
        {
            Formats.PrintJson(study);
            return;
        }

        StudyOutput.Print([study], new(format));
    }

    protected abstract object Body(ParseResult arguments);
}

internal sealed class CloseCommand : AnalystCommand
{
    private readonly Option<string?> _reason = Flags.Text("--reason", "text", "Why, for the log.").Required();

    public CloseCommand()
        : base(
            "close", "/close", "Close a study to further reports, for good. Its history stays.",
            "studies close mmr-fever --reason \"Product withdrawn\"") =>
        Add(_reason);

    protected override object Body(ParseResult arguments) => new { Reason = arguments.GetValue(_reason) };
}
