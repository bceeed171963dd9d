using System.CommandLine;

namespace Sequential.Cli;

/// <summary>A protocol's studies, registered in memory and given all their sites' files.</summary>
internal sealed class OfflineSeason
{
    private readonly string _protocolPath;

    private OfflineSeason(string protocolPath, Season season, OfflineNetwork network, ImportedReports imported)
    {
        _protocolPath = protocolPath;
        Season = season;
        Network = network;
        Imported = imported;
    }

    public Season Season { get; }

    public OfflineNetwork Network { get; }

    public ImportedReports Imported { get; }

    public List<string> Names => [.. Season.Studies.Select(study => study.Name)];

    /// <param name="files">The protocol.</param>
    /// <param name="input">The sites' files.</param>
    /// <param name="options">How to read them.</param>
    /// <param name="cancellation">Stops the analysis.</param>
    public static Task<OfflineSeason> RunAsync(
        SeasonFiles files, InputFiles input, ImportOptions options, CancellationToken cancellation) =>
        RunAsync(files, input, options, new OfflineNetwork(cancellation), cancellation);

    /// <summary>The same in a network of the caller's, which must be empty.</summary>
    public static async Task<OfflineSeason> RunAsync(
        SeasonFiles files, InputFiles input, ImportOptions options, OfflineNetwork network, CancellationToken cancellation)
    {
        var season = await files.ExpandAsync(input.Counted, cancellation);
        var registered = await season.RegisterAsync(
            new(), (study, registration, dryRun) => Task.FromResult(network.Register(study, registration, dryRun)), cancellation);
        registered.OrFail(files.Path);

        var reports = SeasonReports.Read(season, input.All, options, cancellation).OrFail();
        var imported = await reports.ImportAsync(
            (submission, dryRun) => Task.FromResult(network.Submit(submission, dryRun)), cancellation);
        return new(files.Path, season, network, imported.OrFail());
    }

    /// <summary>The same from a command's flags and paths.</summary>
    public static async Task<OfflineSeason> RunAsync(
        ParseResult arguments, string protocol, string[] paths, ImportOptions options, CancellationToken cancellation)
    {
        SeasonFiles.RefuseDesignFlags(arguments);
        var files = await SeasonFiles.OpenAsync(arguments, protocol, cancellation);
        using var input = await InputFiles.OpenAsync(paths, files.OwnFiles, cancellation);
        return await RunAsync(files, input, options, cancellation);
    }

    /// <summary>Call it last, so that no warning scrolls away.</summary>
    /// <param name="studies">Those with their figures by stratum are checked for an uptake that the baseline does not fit.</param>
    public void PrintRemarks(IEnumerable<Study> studies)
    {
        var ofUptake = studies.Select(study => Season.Find(study.Name)?.UptakeWarning(study)).OfType<Warning>();
        new FileRemarks([], [], [.. Season.Warnings, .. ofUptake]).Print(_protocolPath);
        FileRemarks.Of(Imported).Print(null);
    }
}
