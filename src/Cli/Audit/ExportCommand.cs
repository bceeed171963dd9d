using System.CommandLine;
using System.Text.Json;

namespace Sequential.Cli;

internal sealed class ExportCommand : ClientCommand
{
    private readonly Argument<string?> _study =
        new("STUDY") { Description = "Only this study.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _out = Flags.Text("--out", "file", "Where to write it; - is standard output.").Required();

    public ExportCommand()
        : base("export", "Save the whole history of every study, of one, or of a season, as JSON Lines.",
            "export --out network.jsonl", "export mmr-fever --out - | gzip > mmr-fever.jsonl.gz")
    {
        Add(_study);
        Add(SeasonFiles.Flag);
        Add(_out);
    }

    public static HttpRequestMessage Request(ServerSeason? season, string? study, bool readModel) =>
        new(HttpMethod.Get, (season?.RouteTo("/export") ?? new Route("export").Only(study)).With("readModel", readModel).Url);

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var path = arguments.GetValue(_out) ?? "";
        var study = arguments.GetValue(_study);
        using var request = Request(await ServerSeason.NamedAsync(arguments, server, study), study, readModel: false);
        using var file = new WholeFile(path);
        var trailer = await server.SendAsync(request, async body =>
        {
            ExportTrailer? last = null;
            await foreach (var line in Line.ReadAllAsync(body, server.Cancellation))
            {
                file.WriteLine(line.Bytes.Span);
                last = ExportMark.IsTrailer(line.Bytes.Span)
                    ? JsonSerializer.Deserialize<ExportMark>(line.Bytes.Span, SequentialJson.Options)?.End
                    : null;
            }

            return last ?? throw new IOException("The export broke off.");
        });
        file.Finish();
        Console.Error.WriteLine($"Exported {trailer.InWords()}{(path == "-" ? "" : $" to {Text.Printable(path)}")}.");
    }
}
