using System.CommandLine;

namespace Sequential.Cli;

/// <summary>Explains a signal without a server, by running all the studies of a protocol or a studies file in memory.</summary>
internal sealed class OfflineExplanation
{
    private readonly Argument<string[]> _reports = new("REPORTS")
    {
        Description = "Without a server: the files of reports, or the folders that count wrote.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string?> _protocol = Flags.Text("--protocol", "file", "With REPORTS: the protocol of the study.");
    private readonly Option<string?> _studies =
        Flags.Text("--studies", "file", "With REPORTS: a studies file that has the study.");
    private Option[] _ofFiles = [];

    public void AddTo(Command command)
    {
        var before = command.Options.ToList();
        command.Add(_reports);
        Array.ForEach<Option>([_protocol, SeasonFiles.Baseline, _studies, .. BaselineFlags.OfTable], command.Add);
        command.AddFileFlags(reports: true);
        _ofFiles = [.. command.Options.Except(before)];
    }

    public bool IsAsked(ParseResult arguments)
    {
        if (arguments.GetValue(_reports) is [_, ..])
        {
            return true;
        }

        return Array.Find(_ofFiles, flag => arguments.GetResult(flag) is { Implicit: false }) is { } unused
            ? throw Failure.Refused($"{unused.Name} applies only to files. Name the REPORTS after the STUDY.")
            : false;
    }

    /// <returns>The explanation, and what prints the files' warnings, which go last so that none scrolls away.</returns>
    public async Task<(Explanation Explanation, Action PrintRemarks)> RunAsync(
        string study, ParseResult arguments, CancellationToken cancellation)
    {
        var name = Name.OfStudy(study).OrFail();
        var network = new OfflineNetwork(cancellation) { Logged = name };
        var (names, printRemarks) = (arguments.GetValue(_protocol), arguments.GetValue(_studies)) switch
        {
            ({ } protocol, null) => await RunProtocolAsync(protocol, network, arguments, cancellation),
            (null, { } studies) => await RunStudiesAsync(studies, network, arguments, cancellation),
            _ => throw Failure.Refused("With REPORTS, give either --protocol or --studies."),
        };
        var history = network.History() ?? throw Failure.Refused($"These files have no study named {Text.Quote(name.Spelling)}.");
        var request = new FigureRequest { Solver = new() { CancellationToken = cancellation } };
        var alone = Explanations.Of(history, request).OrFail();

        var recorded = names.ConvertAll(network.Recorded);
        var family = FamilyAssessment.Families(recorded)[FamilyAssessment.KeyOf(alone.Study.Family)];
        return (alone.Beside(recorded, new Assessment([.. family], request.Solver)), printRemarks);
    }

    private async Task<(List<string> Names, Action PrintRemarks)> RunProtocolAsync(
        string protocol, OfflineNetwork network, ParseResult arguments, CancellationToken cancellation)
    {
        var files = await SeasonFiles.OpenAsync(arguments, protocol, cancellation);
        using var input = await InputFiles.OpenAsync(arguments.GetRequiredValue(_reports), files.OwnFiles, cancellation);
        var season = await OfflineSeason.RunAsync(files, input, arguments.ImportOptions(), network, cancellation);
        return (season.Names, season.PrintRemarks);
    }

    private async Task<(List<string> Names, Action PrintRemarks)> RunStudiesAsync(
        string studies, OfflineNetwork network, ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.GetValue(_reports) is not [var path])
        {
            throw Failure.Refused("With --studies, give one file of reports.");
        }

        var baseline = await arguments.BaselineAsync(cancellation);
        var analysis = new Analysis(path, arguments.ImportOptions(), baseline, cancellation) { Network = network };
        return (await analysis.RunAsync(studies, new()), analysis.PrintRemarks);
    }
}
