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

internal sealed class ReviewCommand : AnalystCommand
{
    private readonly Option<ReviewStatus?> _status =
        Flags.Word<ReviewStatus>("--status", "The finding so far.").Required();
    private readonly Option<string?> _note = Flags.Text("--note", "text", "What was found.");

    public ReviewCommand()
        : base(
            "review", "/reviews", "Record the follow-up of a signal.",
            "studies review mmr-fever --status refuted --note \"A coding change at one site\"")
    {
        Add(_status);
        Add(_note);
    }

    protected override object Body(ParseResult arguments) =>
        new { Status = arguments.GetValue(_status), Note = arguments.GetValue(_note) };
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
