using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ReportCommand : ClientCommand
{
    private readonly Argument<string?> _study =
        new("STUDY") { Description = "Only this study.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _out = Flags.Text("--out", "file", "Where to write it; - is standard output.").Required();

    public ReportCommand()
        : base("report", "Save the weekly report of the network, or of one study, as one printable HTML file.",
            "report --out week-07.html", "report mmr-fever --out mmr-fever.html")
    {
        Add(_study);
        Add(_out);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var route = new Route("report").Only(arguments.GetValue(_study));
        using var file = new ReportOutput(arguments.GetValue(_out) ?? "");
        using var request = new HttpRequestMessage(HttpMethod.Get, route.Url);
        file.Write(await server.SendAsync(request, async body =>
        {
            using var reader = new StreamReader(body);
            return await reader.ReadToEndAsync(server.Cancellation);
        }));
    }
}
