using System.CommandLine;

namespace Sequential.Cli;

internal sealed class AnalyzeCommand : ToolCommand
{
    /// <summary>Past this many studies, the readable output is a line for each instead of all their looks.</summary>
    private const int StudiesInFull = 10;

    private readonly Argument<string> _reports = FileFlags.File("REPORTS", "The reports");
    private readonly Option<string?> _studies =
        Flags.Text("--studies", "file", "A studies file, which gives each study its own design.");
    private readonly Option<bool> _looks =
        Flags.Switch("--looks", $"Show every look, even of more than {StudiesInFull} studies.");
    private readonly Option<string?> _plot = Flags.Text("--plot", "folder", "Draw each study's four charts there, as SVG.");
    private readonly Option<string?> _report = Flags.Text("--report", "file", "Write the results as one printable HTML file.");

    public AnalyzeCommand()
        : base(
            "analyze",
            "Run studies over a file of reports, look by look, exactly as a server would.",
            "analyze examples/pediarix.csv --limit 800 --min-events 1",
            "analyze examples/divalproex.csv --studies examples/divalproex_studies.csv --csv",
            "analyze deaths.xlsx --limit 1000 --column study=region --column observed=total_deaths")
    {
        Add(_reports);
        Add(_studies);
        this.AddDesign();
        this.AddFileFlags(reports: true);
        Add(_looks);
        Add(_plot);
        Add(_report);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var (format, path, studiesPath) =
            (arguments.Format(), arguments.GetRequiredValue(_reports), arguments.GetValue(_studies));
        if (studiesPath is not null && Array.Find(DesignFlags.All, flag => arguments.GetResult(flag) is not null) is { } unused)
        {
            throw Failure.Refused($"{unused.Name} does not apply with --studies, whose file gives each design.");
        }

        if (studiesPath is null && arguments.Design().Limit is null)
        {
            throw Failure.Refused("Give a design with --limit, or a studies file with --studies.");
        }

        var (folder, reportPath) = (arguments.GetValue(_plot), arguments.GetValue(_report));
        if (folder is "" or "-" || File.Exists(folder) || reportPath == "-")
        {
            throw Failure.Refused(reportPath == "-"
                ? "--report: Name a file, since the results go to standard output."
                : $"--plot: {Text.Quote(folder ?? "")} is not a folder.");
        }

        using var report = reportPath is null ? null : new ReportOutput(reportPath);
        List<Study> studies;
        using (var bar = new ProgressBar())
        {
            var options = arguments.ImportOptions() with { Progress = new ImportProgressBar(bar) };
            studies = await new Analysis(path, options, cancellation).RunAsync(studiesPath, arguments.Design());
        }

        // The looks alone, which are all that CSV has, need no p-values.
        var assessment =
            new Assessment(format == Format.Csv && report is null ? [] : studies, new() { CancellationToken = cancellation });
        studies = studies.ConvertAll(assessment.Annotate);
        if (folder is not null)
        {
            StudyPlots.Write(studies, folder, cancellation);
        }

        report?.Write(await RenderAsync(studies, assessment, path));
        if (format == Format.Json)
        {
            Formats.PrintJson(studies);
        }
        else if (format == Format.Csv || studies.Count <= StudiesInFull || arguments.GetValue(_looks))
        {
            StudyOutput.PrintLooks(studies, format);
        }
        else
        {
            StudyOutput.PrintList(studies, format);
            Console.Error.WriteLine("Add --looks to see every look.");
        }

        foreach (var family in assessment.Families.Where(_ => format == Format.Text && studies.Count > 1))
        {
            Console.WriteLine($"\n{DiscoveryOutput.Summary(family)}");
        }
    }

    // A method of its own, so that an analysis without a report does not load the dashboard.
    private static Task<string> RenderAsync(List<Study> studies, Assessment assessment, string path) =>
        WeeklyReport.OfAnalysisAsync(
        studies, assessment, $"an offline analysis of {(path == "-" ? "standard input" : Path.GetFileName(path))}",
        DateTimeOffset.UtcNow);
}
