using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace Sequential.Cli;

/// <summary>A server with the examples in it. Running it again duplicates nothing.</summary>
internal sealed class DemoCommand : ServeCommand
{
    private const string Caller = "demo";

    private static readonly string DefaultData = new ServerSettings().DataFolder + "-demo";

    private static readonly (string Title, string Studies, string Reports, string? Rates)[] Sets =
    [
        ("Divalproex: real data, Avery et al. 2013", "divalproex_studies.csv", "divalproex.csv", null),
        ("Pediarix: real data, Kulldorff et al. 2011", "pediarix_studies.csv", "pediarix.csv", null),
        ("A simulated vaccination campaign", "campaign/studies.csv", "campaign/reports.csv", "campaign/rates.csv"),
        ("A simulated network with three sites", "simulated/studies.csv", "simulated/reports.csv", null),
        ("A simulated family with a bias, and negative controls", "biased/studies.csv", "biased/reports.csv", null),
    ];

    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", "Only write the examples' files there, for the tutorial.");

    public DemoCommand()
        : base("demo", "Run a server with real and simulated examples in it, until Ctrl-C.", DefaultData, "demo",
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
        List<string> names = [];
        foreach (var (title, studies, reports, rates) in Sets)
        {
            var added = await RegisterAsync(server.Services.GetRequiredService<StudyCommands>(), studies, rates, cancellation);
            await using var file = ExampleFiles.Open(reports);
            var imported =
                await server.Services.GetRequiredService<ServerImports>().ReportsAsync(file, new(), Caller, cancellation);
            Console.WriteLine($"{title}: {added.Added} studies and {imported.OrFail(reports).Added:N0} reports added.");
            names.AddRange(added.Studies.Where(study => !study.NegativeControl).Select(study => study.Name));
        }

        var assessed = (await server.Services.GetRequiredService<Discoveries>().AssessAsync(null, cancellation)).OrFail();
        var queries = server.Services.GetRequiredService<StudyQueries>();
        var listed = await Task.WhenAll(names.Select(name => queries.StudyAsync(name, default, cancellation)));
        Console.WriteLine();
        var request = new FigureRequest { Assessment = assessed };
        StudyOutput.PrintList([.. listed.Select(study => Readings.Fill(study.OrFail(), request))], Format.Text);
        Console.WriteLine($"\n{DiscoveryOutput.Summary(assessed.Families.First(family => family.Name == "biased"))}\n");
        await base.AnnounceAsync(server, cancellation);
        Console.WriteLine(
            $"Open that in a browser, or try in another terminal: sequential explain myocarditis --server {server.Urls.First()}");
        Console.WriteLine("Press Ctrl-C to stop.");
    }

    private static async Task<ImportedStudies> RegisterAsync(
        StudyCommands commands, string studies, string? rates, CancellationToken cancellation)
    {
        await using Stream? stream = ExampleFiles.Open(studies), table = rates is null ? null : ExampleFiles.Open(rates);
        var baseline = new GivenBaseline(new(), table is null ? null : RateFile.Read(table, new(), cancellation).OrFail().Rows);
        return (await StudyImport.RunAsync(
            baseline.Apply(StudyFile.Read(stream, new(), cancellation).OrFail()),
            new(),
            (study, registration, dryRun) => commands.RegisterAsync(study, registration, Caller, dryRun, cancellation),
            cancellation)).OrFail(studies);
    }
}
