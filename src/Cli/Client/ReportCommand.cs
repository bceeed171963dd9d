using System.CommandLine;
using System.Text;

namespace Sequential.Cli;

internal sealed class ReportCommand : ClientCommand
{
    private readonly Argument<string?> _study =
        new("STUDY") { Description = "Only this study.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string?> _out = Flags.Text("--out", "file", "Where to write it; - is standard output.").Required();

    public ReportCommand()
        : base(
            "report",
            "Save the weekly report of the network or of one study, or a season's brief, as one printable HTML file.",
            "report --out week-07.html",
            "report mmr-fever --out mmr-fever.html",
            "report --protocol season-2025 --out brief.html --mask-below 11",
            "report --protocol season-2025 --out studies.xlsx")
    {
        Add(_study);
        Add(_out);
        Add(SeasonFiles.Flag);
        Add(BriefFlags.Mask);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var study = arguments.GetValue(_study);
        var path = arguments.GetValue(_out) ?? "";
        var season = await ServerSeason.NamedAsync(arguments, server, study);
        var maskBelow = arguments.MaskBelow();
        if (season is null && maskBelow is not null)
        {
            throw Failure.Refused("--mask-below applies only with --protocol.");
        }

        if (season is not null && path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase))
        {
            using var workbook = new WholeFile(path);
            workbook.Write(await DownloadAsync(server, season.RouteTo("/workbook").With("maskBelow", maskBelow)));
            workbook.Finish();
            Console.Error.WriteLine($"Wrote the workbook to {Text.Printable(path)}.");
            return;
        }

        var route = season?.RouteTo("/brief").With("maskBelow", maskBelow) ?? new Route("report").Only(study);
        using var file = new ReportOutput(path);
        file.Write(Encoding.UTF8.GetString(await DownloadAsync(server, route)));
    }

    private static Task<byte[]> DownloadAsync(ServerClient server, Route route) =>
        server.SendAsync(new(HttpMethod.Get, route.Url), async body =>
        {
            using var bytes = new MemoryStream();
            await body.CopyToAsync(bytes, server.Cancellation);
            return bytes.ToArray();
        });
}
