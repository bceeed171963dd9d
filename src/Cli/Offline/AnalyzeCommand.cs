using System.CommandLine;

namespace Sequential.Cli;

internal sealed class AnalyzeCommand : ToolCommand
{
    /// <summary>Past this many studies, the readable output is a line for each instead of all their looks.</summary>
    private const int StudiesInFull = 10;

    private readonly Argument<string> _reports = FileFlags.File("REPORTS", "The reports");
    private readonly Option<string?> _studies =
        Flags.Text("--studies", "file", "A studies file, which gives each study its own design.");
    private readonly Option<string?> _plot = Flags.Text("--plot", "folder", "Draw each study's charts there, as SVG.");
    private readonly Option<string?> _report = Flags.Text("--report", "file", "Write the results as one printable HTML file.");

    public AnalyzeCommand()
        : base(
            "analyze",
            "Run studies over a file of reports, look by look, exactly as a server would.",
            "analyze examples/pediarix.csv --limit 800 --min-events 1",
            "analyze examples/divalproex.csv --studies examples/divalproex_studies.csv --csv",
            "analyze doses.csv --limit 20 --baseline-rate 2 --rate-unit \"per 100000 person-years\" --risk-window 1-42",
            "analyze deaths.xlsx --limit 1000 --column study=region --column observed=total_deaths")
    {
        Add(_reports);
        Add(_studies);
        Array.ForEach(SideFileFlags.Studies.All, Add);
        Add(FileFlags.DryRun);
        this.AddDesign();
        this.AddFileFlags(reports: true);
        this.Add(StudyOptions.Of(OptionTopic.Timing));
        Array.ForEach(BaselineFlags.All, Add);
        this.AddView();
        Add(ViewFlags.Rrs);
        Add(_plot);
        Add(_report);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var (view, path, rrs) = (arguments.View(), arguments.GetRequiredValue(_reports), arguments.List(ViewFlags.Rrs));
        var (folder, reportPath) = (arguments.GetValue(_plot), arguments.GetValue(_report));
        Check(arguments, folder, reportPath);
        using var report = reportPath is null ? null : new ReportOutput(reportPath);
        using var bar = new ProgressBar();
        var options = arguments.ImportOptions() with { Progress = new ImportProgressBar(bar) };
        var analysis = new Analysis(path, options, await arguments.BaselineAsync(cancellation), cancellation)
        {
            StudiesOptions = SideFileFlags.Studies.ReadOptions(arguments),
        };
        var names = await analysis.RunAsync(arguments.GetValue(_studies), arguments.Design());
        bar.Dispose();
        if (analysis.Understood is { } understood)
        {
            UnderstoodOutput.Print(understood, view.Format);
            Console.Error.WriteLine("This was a dry run: the file was checked, and no result is shown.");
            analysis.PrintRemarks();
            return;
        }

        // A table of looks needs no p-values, and neither it nor a list needs the figures that take a recursion.
        var isList = view is { Format: Format.Text, By: null, AllLooks: false } && names.Count > StudiesInFull;
        var isLooks = view is { Format: Format.Csv, By: null or Rows.Look } && report is null;
        var recorded = names.ConvertAll(analysis.Network.Recorded);
        var assessment = new Assessment(isLooks ? [] : recorded, new() { CancellationToken = cancellation });
        var studies = (isList || isLooks) && (reportPath ?? folder) is null
            ? recorded.ConvertAll(study => analysis.Network.WithLooks(study, assessment))
            : [.. recorded.AsParallel().AsOrdered().WithCancellation(cancellation)
                .Select(study => analysis.Network.WithFigures(study, rrs, assessment))];
        if (folder is not null)
        {
            StudyPlots.Write(studies, folder, cancellation);
        }

        report?.Write(await RenderAsync(studies, assessment, path));
        if (view.Format == Format.Json)
        {
            Formats.PrintJson(studies);
        }

        StudyOutput.Print(studies, isList ? view with { By = Rows.Study } : view);
        foreach (var family in assessment.Families.Where(_ => view.Format == Format.Text && studies.Count > 1))
        {
            Console.WriteLine($"\n{DiscoveryOutput.Summary(family)}");
        }

        Console.Error.Write(isList ? "Add --looks to see every look.\n" : "");
        analysis.PrintRemarks();
    }

    private void Check(ParseResult arguments, string? folder, string? reportPath)
    {
        var hasStudies = arguments.GetValue(_studies) is not null;
        var fault = hasStudies && DesignOptions.All.FirstOrDefault(arguments.Has) is { } unused
                ? $"{unused.Flag} does not apply with --studies, whose file gives each design."
            : !hasStudies && !arguments.Design().HasEnd()
                ? "Give a design with --limit, or a studies file with --studies."
            : reportPath == "-" ? "--report: Name a file, since the results go to standard output."
            : folder is "" or "-" || File.Exists(folder) ? $"--plot: {Text.Quote(folder)} is not a folder."
            : FigureRequest.Fault(arguments.List(ViewFlags.Rrs)) is { } refusal ? $"--{refusal}"
            : null;
        if (fault is not null)
        {
            throw Failure.Refused(fault);
        }
    }

    // A method of its own, so that an analysis without a report does not load the dashboard.
    private static Task<string> RenderAsync(List<Study> studies, Assessment assessment, string path) =>
        WeeklyReport.OfAnalysisAsync(
        studies, assessment, $"an offline analysis of {(path == "-" ? "standard input" : Path.GetFileName(path))}",
        DateTimeOffset.UtcNow);
}
