using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ExplainCommand : ReplayCommand
{
    private readonly Option<bool> _reports =
        Flags.Switch("--reports", "Also show the tables by stratum and site, and each report that the signal counted.");

    public ExplainCommand()
        : base(
            "explain", "Answer a reviewer's questions about a study's signal, and show what it rested on.",
            "explain mmr-fever", "explain mmr-fever --reports", "explain mmr-fever --csv") =>
        Add(_reports);

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var explanation = await server.GetAsync<Explanation>(RouteTo("/explanation", arguments));
        ExplanationOutput.Print(explanation, format, arguments.GetValue(_reports));
    }
}
