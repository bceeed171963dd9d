using System.CommandLine;

namespace Sequential.Cli;

internal sealed class ImportCommand : UploadCommand<ImportedReports>
{
    /// <summary>Past this many changed studies, the readable table keeps to those with a new signal or a revision.</summary>
    private const int StudiesShown = 30;

    private readonly Argument<string[]> _reports = FileFlags.Files("REPORTS", "The reports");

    public ImportCommand()
        : base(
            "import",
            "Import a file of reports. Importing it again changes nothing, and completes an import that was interrupted.",
            "import examples/divalproex.csv",
            "import north south --protocol season-2025",
            "import week-07.xlsx --dry-run",
            "import totals.csv --cumulative --column observed=events",
            "import cdc.csv --column period=year+week --weeks mmwr --where type=weighted --strict")
    {
        Add(_reports);
        Add(FileFlags.DryRun);
        Add(SeasonFiles.Flag);
        this.AddFileFlags(reports: true);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, ServerClient server, Format format)
    {
        var paths = arguments.GetRequiredValue(_reports);
        var options = arguments.ImportOptions();
        if (await ServerSeason.NamedAsync(arguments, server) is { } season)
        {
            var route = season.RouteTo("/imports").WithImport(options);
            Show(await season.SendAsync<ImportedReports>(route, paths, options), path: null, format, options.DryRun);
            return;
        }

        var path = FileFlags.Only(paths);
        var imported = await server.UploadAsync<ImportedReports>(new Route("imports").WithImport(options), path);
        Show(imported, path, format, options.DryRun);
    }

    protected override FileRemarks Remarks(ImportedReports result) => FileRemarks.Of(result);

    protected override void Print(ImportedReports result, Format format)
    {
        Table<StudyReceipt> table = new()
        {
            { "Study", "study", study => study.Study },
            { "Added", "added", study => study.Added },
            { "Revised", "revised", study => study.Revised },
            { "Unchanged", "unchanged", study => study.Unchanged },
            { null, "stale", study => study.Stale },
            { "New looks", "looks", study => study.Looks },
            { "Status", "status", study => study.Status.Word() },
            { "New signal in", "signal_period", study => study.Signal?.Period },
            { null, "new_sites", study => string.Join("; ", study.NewSites) },
            { null, "new_strata", study => string.Join("; ", study.NewStrata) },
            { "Version", "version", study => study.Version },
            { null, "import", _ => result.Id },
            { null, "grown", study => study.Grown },
            { null, "left_out", study => study.LeftOut },
            { null, "signal_direction", study => study.Signal?.Direction.Word() },
            { "Of", null, study => study.Signal?.Direction == Direction.Lower ? "fewer events than expected" : null },
        };
        if (format == Format.Csv)
        {
            table.Print(result.Studies, format);
            return;
        }

        if (result.Understood is { } understood)
        {
            UnderstoodOutput.Print(understood, format);
        }

        var changed = result.Studies.Where(study => study.Added + study.Revised > 0).ToList();
        var shown = changed.Count <= StudiesShown
            ? changed
            : changed.FindAll(study => study.Signal is not null || study.Revised > study.Grown);
        if (shown.Count > 0)
        {
            table.Print(shown, format);
            Console.WriteLine();
        }

        foreach (var sentence in result.NewNamesInWords())
        {
            Console.WriteLine(sentence);
        }

        var stale = result.Stale > 0 ? $" ({result.Stale:N0} of them from an older extract)" : "";
        var grown = result.Grown > 0 ? $" ({result.Grown:N0} of them only grew, which is new data)" : "";
        Console.WriteLine($"Reports of {Wording.Count(result.Studies.Count, "study", "studies")}: {result.Added:N0} added, "
            + $"{result.Revised:N0} revised{grown}, {result.Unchanged:N0} unchanged{stale}; "
            + $"{Wording.Count(result.Signals, "new signal")}.");
        if (result is { DryRun: false, Id: { } id } && changed.Count > 0)
        {
            Console.WriteLine($"The import's id is {id}. 'sequential studies withdraw --import {id}' takes it back.");
        }

        StudyOutput.PrintCaveats(result.Studies.Select(study => study.Signal?.Direction));
    }
}
