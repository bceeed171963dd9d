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

        var inOnePass = options with { StoresAsItChecks = !options.HoldFlagged };
        var reports = SeasonReports.Read(season, input.All, inOnePass, cancellation).OrFail();
        var imported = await ImportAsync(reports);

        // A server would have tested the cycles before the first that is flagged, and then have held that one back.
        if (imported.HeldBack?.GroupBy(flag => flag.Cycle).MinBy(flags => flags.Key) is { } first)
        {
            var before = reports.Before(first.Key, season) is { } earlier ? await ImportAsync(earlier) : imported;
            imported = before with { HeldBack = [.. first] };
        }

        network.PassDeadlines(DateTimeOffset.UtcNow);
        return new(files.Path, season, network, imported);

        async Task<ImportedReports> ImportAsync(SeasonReports some) => (await some.ImportAsync(
            (submission, dryRun) => Task.FromResult(network.Submit(submission, dryRun)), cancellation)).OrFail();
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

    public AnalyzedFiles ToAnalysis() => new(Network, Names, Imported.Understood, PrintRemarks);

    /// <summary>As on a server, only a study that has signalled gets all its figures and its looks.</summary>
    public SeasonFigures ToFigures(CancellationToken cancellation)
    {
        var recorded = Names.ConvertAll(Network.Recorded);
        var assessment = new Assessment(recorded, new() { CancellationToken = cancellation });
        var quiet = new FigureRequest { Assessment = assessment, WithPValue = false };
        var studies = recorded.ConvertAll(
            study => study.Signal is null ? Readings.Fill(study, quiet) : Network.WithFigures(study, [], assessment));
        return SeasonFigures.Of(Season, studies);
    }

    /// <summary>Call it last, so that no warning scrolls away.</summary>
    public void PrintRemarks()
    {
        var ofUptake = Season.Studies.Where(study => study.Registration.Design?.HistoricalEvents is not null)
            .Select(study => study.UptakeWarning(Network.WithFigures(Network.Recorded(study.Name), [])));
        new FileRemarks([], [], [.. Season.Warnings, .. ofUptake.OfType<Warning>()]).Print(_protocolPath);
        FileRemarks.Of(Imported).Print(null);
    }
}
