using System.CommandLine;

namespace Sequential.Cli;

internal sealed class LabelCommand : ClientCommand
{
    private readonly Argument<string> _study = new("STUDY") { Description = "The study's name." };
    private readonly Option<string?> _family = Flags.Text("--family", "name", "Its family. An empty name takes it out of any.");
    private readonly Option<bool?> _control = new("--negative-control")
    {
        Description = "Whether the product is known not to cause this outcome.",
        HelpName = "true|false",
    };

    public LabelCommand()
        : base(
            "label", "Set a study's family, or mark it as a negative control. After data have come, it is shown as such.",
            "studies label mmr-ingrown-nail --family mmr --negative-control true")
    {
        Add(_study);
        Add(_family);
        Add(_control);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var labels = new Registration { Family = arguments.GetValue(_family), NegativeControl = arguments.GetValue(_control) };
        if (labels == new Registration())
        {
            throw Failure.Refused("Give --family, --negative-control or both.");
        }

        var route = Route.Study(arguments.GetRequiredValue(_study));
        var study = await server.PutAsync<Study>(route, labels with { Design = (await server.GetAsync<Study>(route)).Design });
        if (format == Format.Json)
        {
            Formats.PrintJson(study);
            return;
        }

        StudyOutput.Print([study], new(format));
    }
}
