using System.CommandLine;
using System.IO.Compression;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Cli;

/// <summary>A server with a simulated season and two real series in it. Running it again duplicates nothing.</summary>
internal sealed class DemoCommand : ServeCommand
{
    private const string Caller = "demo";

    private static readonly string DefaultData = new ServerSettings().DataFolder + "-demo";

    private static readonly (string Title, string Studies, string Reports)[] RealSeries =
    [
        ("Divalproex: real data, Avery et al. 2013", "divalproex_studies.csv", "divalproex.csv"),
        ("Pediarix: real data, Kulldorff et al. 2011", "pediarix_studies.csv", "pediarix.csv"),
    ];

    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", "Only write the examples' files there, for the tutorial.");

    public DemoCommand()
        : base("demo", "Run a server with a simulated season and two real series in it, until Ctrl-C.", DefaultData, "demo",
            "demo --out examples") =>
        Add(_out);

    /// <summary>
    /// The examples must never reach a real database, broker or webhook that the shell happens to be set up for.
    /// </summary>
    protected override Dictionary<string, string?> Defaults => new()
    {
        ["Data"] = DefaultData,
        ["Postgres"] = "",
        ["RabbitMq"] = "",
        ["SiloAddress"] = "",
        ["WebhookUrl"] = "",
        ["RetractionWebhookUrl"] = "",
        ["Logging:LogLevel:Sequential"] = "Warning",
    };

    protected override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        arguments.GetValue(_out) is { } folder
            ? Console.Out.WriteLineAsync(
                $"Wrote {Wording.Count(ExampleFiles.Write(folder), "file")} to {Text.Printable(folder)}.")
            : base.RunAsync(arguments, cancellation);

    protected override async Task AnnounceAsync(Server server, CancellationToken cancellation)
    {
        var season = await RunSeasonAsync(server.Services, cancellation);
        var lists = server.Services.GetRequiredService<StudyLists>();
        var ofSeason = await lists.NamedAsync([.. season.Studies.Select(study => study.Name)], cancellation);
        var standing = SeasonStanding.Of(season.Protocol.Name, ofSeason);
        Console.WriteLine($"{standing.CycleInWords()} {standing.SitesInWords()}");

        List<Study> shown = [.. ofSeason.Where(study => study.Signal is not null)];
        foreach (var (title, studies, reports) in RealSeries)
        {
            var names = await ImportSeriesAsync(server.Services, title, studies, reports, cancellation);
            shown.AddRange(await lists.NamedAsync(names, cancellation));
        }

        var assessed = (await server.Services.GetRequiredService<Discoveries>().AssessAsync(null, cancellation)).OrFail();
        Console.WriteLine("\nThe season's signals, and the real series:");
        StudyOutput.PrintList(shown.ConvertAll(study => Readings.Fill(study, new() { Assessment = assessed })), Format.Text);
        Console.WriteLine();
        await base.AnnounceAsync(server, cancellation);

        var url = server.Urls.First();
        Console.WriteLine($"Open the season in a browser: {url}/season");
        Console.WriteLine($"Or try in another terminal: sequential explain {shown[0].Name} --server {url}");
        Console.WriteLine("Press Ctrl-C to stop.");
    }

    /// <summary>Registers the protocol with the baseline that its sites counted, and imports all their extractions.</summary>
    private static async Task<Season> RunSeasonAsync(IServiceProvider services, CancellationToken cancellation)
    {
        using var reader = new StreamReader(ExampleFiles.Open("demo/protocol.yaml"));
        var protocol = ProtocolFile.Read(await reader.ReadToEndAsync(cancellation)).OrFail();
        var files = Unzip("demo/extractions.zip");
        var protocols = services.GetRequiredService<ProtocolStore>();

        // Someone who has tried the dashboard may have amended or closed the season, and keeps what they did.
        var stored = (await protocols.FindAsync(protocol.Name, cancellation)).Value;
        if (stored is not { IsApplied: true })
        {
            var request = new ProtocolRequest(protocol.Text, SeasonBaseline.OfCounts(protocol, files, allowed: []).OrFail());
            (await services.GetRequiredService<ProtocolRegistration>().RegisterAsync(
                request, Caller, dryRun: false, cancellation))
                .OrFail();
            stored = (await protocols.FindAsync(protocol.Name, cancellation)).OrFail();
        }

        var imported =
            await services.GetRequiredService<ServerImports>().ReportsAsync(stored, files, new(), Caller, cancellation);
        Console.WriteLine($"{protocol.Title}, counted from the simulated patients of {protocol.Sites.Count} sites: "
            + (imported.IsRefused
                ? $"it is left as it is. {Text.Printable(imported.Refusal.Problems[0].Message)}"
                : $"{stored.Season.Studies.Count} studies, and {imported.Value.Added:N0} reports added."));
        return stored.Season;
    }

    private static List<InputFile> Unzip(string example)
    {
        using var archive = new ZipArchive(ExampleFiles.Open(example));
        List<InputFile> files = [];
        foreach (var entry in archive.Entries.Where(entry => entry.Name.Length > 0))
        {
            using var packed = entry.Open();
            var content = new MemoryStream();
            packed.CopyTo(content);
            files.Add(new(entry.FullName, content));
        }

        return files;
    }

    /// <returns>The names of its studies.</returns>
    private static async Task<List<string>> ImportSeriesAsync(
        IServiceProvider services, string title, string studies, string reports, CancellationToken cancellation)
    {
        var imports = services.GetRequiredService<ServerImports>();
        await using var studiesFile = ExampleFiles.Open(studies);
        await using var reportsFile = ExampleFiles.Open(reports);
        var added = (await imports.StudiesAsync(studiesFile, new(), Caller, cancellation)).OrFail(studies);
        var imported = (await imports.ReportsAsync(reportsFile, new(), Caller, cancellation)).OrFail(reports);
        Console.WriteLine($"{title}: {added.Added} studies and {imported.Added:N0} reports added.");
        return [.. added.Studies.Select(study => study.Name)];
    }
}
