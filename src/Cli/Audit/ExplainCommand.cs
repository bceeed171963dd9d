using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ExplainCommand : ReplayCommand
{
    private readonly OfflineExplanation _offline = new();

    private readonly Option<bool> _reports =
        Flags.Switch("--reports", "Also show the tables by stratum and site, and each report that the signal counted.");

    public ExplainCommand()
        : base(
            "explain", "Answer a reviewer's questions about a study's signal, from a server or from files.",
            "explain mmr-fever", "explain mmr-fever --reports", "explain mmr-fever --csv",
            "explain season/alpha/myocarditis/historical sites/ --protocol season.yaml")
    {
        Add(_reports);
        _offline.AddTo(this);
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var withReports = arguments.GetValue(_reports);
        if (!_offline.IsAsked(arguments))
        {
            var stored = await server.GetAsync<Explanation>(RouteTo("/explanation", arguments));
            ExplanationOutput.Print(stored, format, withReports, isStored: true);
            return;
        }

        if (PointFlags.Append(ServerFlag).FirstOrDefault(flag => arguments.GetResult(flag) is not null) is { } unused)
        {
            throw Failure.Refused($"{unused.Name} applies only to a server, and not to files.");
        }

        var (explanation, printRemarks) = await _offline.RunAsync(StudyOf(arguments), arguments, server.Cancellation);
        ExplanationOutput.Print(explanation, format, withReports, isStored: false);
        printRemarks();
    }
}
