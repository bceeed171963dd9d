using System.CommandLine;

namespace Sequential.Cli;

internal sealed class DiscoveriesCommand : ClientCommand
{
    private readonly Option<string?> _family = Flags.Text("--family", "name", "Only this family.");
    private readonly Option<double?> _fdr = Flags.Number("--fdr", "q", "The false discovery rate. [default: 0.05]");
    private readonly Option<int?> _places =
        Flags.Whole("--places", "m", "The tests to allow for in a family, with those yet to start. [default: its studies]");
    private readonly Option<FdrMethod?> _method =
        Flags.Word<FdrMethod>("--method", "Benjamini-Hochberg, or the stricter Benjamini-Yekutieli. [default: bh]");
    private readonly Option<DateTimeOffset?> _asOf =
        Flags.Time("--as-of", "As things stood at this time, in UTC unless it says otherwise.");

    public DiscoveriesCommand()
        : base(
            "discoveries", "Rank each family's studies by their evidence, allowing for their number and their bias.",
            "discoveries", "discoveries --family mmr --method by --places 200 --csv")
    {
        foreach (var option in (Option[])[_family, _fdr, _places, _method, _asOf])
        {
            Add(option);
        }

        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format) => DiscoveryOutput.Print(
        await server.GetAsync<DiscoveryList>(new Route("discoveries")
            .With("family", arguments.GetValue(_family)).With("fdr", arguments.GetValue(_fdr))
            .With("places", arguments.GetValue(_places)).With("method", arguments.GetValue(_method)?.Word())
            .With("asOf", arguments.GetValue(_asOf))),
        format);
}
