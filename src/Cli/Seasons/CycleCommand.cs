using System.CommandLine;
using System.Text;

namespace Sequential.Cli;

internal sealed class CycleCommand : ToolCommand
{
    private const string BriefFile = "brief.html";
    private const string WorkbookFile = "studies.xlsx";

    private readonly Argument<string[]> _files = FileFlags.Files("FILES", "The sites' reports");
    private readonly Option<string?> _out =
        Flags.Text("--out", "folder", $"Where to write {BriefFile} and {WorkbookFile}.").Required();
    private readonly Option<bool> _offline = Flags.Switch("--offline", "Use no server. Give all the season's files so far.");

    public CycleCommand()
        : base(
            "cycle",
            "The weekly job: check, import and test the sites' files, and write the committee's brief. "
            + "It exits with 4 for a new signal, 5 while a site is missing, and 6 while one is flagged.",
            "cycle examples/season/extractions --protocol examples/season/protocol.yaml --out brief --offline",
            "cycle north south --protocol season-2025 --out week-41",
            "cycle north south --protocol season-2025 --out week-41 --accept North --reason \"A hospital joined\"")
    {
        Add(_files);
        Add(SeasonFiles.Flag);
        Add(_out);
        Add(BriefFlags.Mask);
        Add(_offline);
        Add(ClientCommand.ServerFlag);
        Add(SeasonFiles.Baseline);
        Array.ForEach(BaselineFlags.OfTable, Add);
        this.AddFileFlags(reports: true);
        this.AddFormats(csv: false);
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var protocol = arguments.GetValue(SeasonFiles.Flag) ?? throw Failure.Refused("Name the season with --protocol.");
        var folder = arguments.GetValue(_out) ?? "";
        Check(arguments, folder);

        // Both are opened first, so that a folder which cannot be written is refused before anything is stored.
        using var brief = new WholeFile(Path.Combine(folder, BriefFile));
        using var workbook = new WholeFile(Path.Combine(folder, WorkbookFile));
        string[] written = [Path.Combine(folder, WorkbookFile)];
        var result = arguments.GetValue(_offline)
            ? await RunOfflineAsync(arguments, protocol, written, cancellation)
            : await RunOnServerAsync(arguments, protocol, written, cancellation);
        brief.WriteLine(Encoding.UTF8.GetBytes(result.Brief));
        workbook.Write(result.Workbook);
        brief.Finish();
        workbook.Finish();

        Print(result, format);
        Console.Error.WriteLine($"Wrote {BriefFile} and {WorkbookFile} to {Text.Printable(folder)}.");
        var remarks = FileRemarks.Of(result.Imported);
        (remarks with { Warnings = [.. remarks.Warnings, .. result.Warnings] }).Print(null);
        if (ExitCodeOf(result.Standing.Verdict) is not ExitCode.Success and var code)
        {
            throw new Failure(code, []);
        }
    }

    private static ExitCode ExitCodeOf(CycleVerdict verdict) => verdict switch
    {
        CycleVerdict.NewSignal => ExitCode.NewSignal,
        CycleVerdict.SiteMissing => ExitCode.SiteMissing,
        CycleVerdict.SiteFlagged => ExitCode.SiteFlagged,
        _ => ExitCode.Success,
    };

    private static void Print(CycleResult result, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(new { result.Standing, result.Imported });
            return;
        }

        var imported = result.Imported;
        Console.WriteLine(imported.HeldBack is null
            ? $"Reports: {imported.Added:N0} added, {imported.Revised:N0} restated, {imported.Unchanged:N0} unchanged."
            : "The flagged cycle was held back. Have the site send a corrected extraction, or give --accept SITE --reason TEXT.");
        SeasonOutput.Print(result.Standing);
    }

    private void Check(ParseResult arguments, string folder)
    {
        if (folder is "" or "-" || File.Exists(folder))
        {
            throw Failure.Refused($"--out: {Text.Quote(folder)} is not a folder.");
        }

        arguments.MaskBelow();
        var isOffline = arguments.GetValue(_offline);
        Option[] misplaced = isOffline ? [ClientCommand.ServerFlag] : [SeasonFiles.Baseline, .. BaselineFlags.OfTable];
        if (Array.Find(misplaced, flag => arguments.GetResult(flag) is not null) is { } given)
        {
            throw Failure.Refused($"{given.Name} applies only {(isOffline ? "without" : "with")} --offline.");
        }
    }

    private async Task<CycleResult> RunOnServerAsync(
        ParseResult arguments, string protocol, string[] written, CancellationToken cancellation)
    {
        using var server = ClientCommand.Connect(arguments, cancellation);
        var season = await ServerSeason.OfAsync(arguments, server, protocol);
        var options = arguments.ImportOptions();
        var route = season.RouteTo("/cycle").WithImport(options).With("maskBelow", arguments.MaskBelow());
        return await season.SendAsync<CycleResult>(route, arguments.GetRequiredValue(_files), options, written);
    }

    private async Task<CycleResult> RunOfflineAsync(
        ParseResult arguments, string protocol, string[] written, CancellationToken cancellation)
    {
        var files = await SeasonFiles.OpenAsync(arguments, protocol, cancellation);
        using var input =
            await InputFiles.OpenAsync(arguments.GetRequiredValue(_files), [.. files.OwnFiles, .. written], cancellation);
        var options = arguments.ImportOptions() with { HoldFlagged = true };
        var season = await OfflineSeason.RunAsync(files, input, options, cancellation);
        var figures = season.ToFigures(cancellation);

        // Every signal of the season was raised by this run, so only its cycle says whether one is new.
        var standing = figures.Standing.After(season.Imported with { Studies = [] }, options);
        return await SeasonDocuments.CycleAsync(figures with { Standing = standing }, season.Imported, arguments.MaskBelow());
    }
}
