using System.CommandLine;

namespace Sequential.Cli;

internal sealed class AnalyzeCommand : ToolCommand
{
    /// <summary>Past this many studies, the readable output is a line for each instead of all their looks.</summary>
    private const int StudiesInFull = 10;

    private readonly Argument<string[]> _reports = FileFlags.Files("REPORTS", "The reports");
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
            "analyze examples/season/extractions --protocol examples/season/protocol.yaml",
            "analyze doses.csv --limit 20 --baseline-rate 2 --rate-unit \"per 100000 person-years\" --risk-window 1-42",
            "analyze deaths.xlsx --limit 1000 --column study=region --column observed=total_deaths")
    {
        Add(_reports);
        Add(_studies);
        Array.ForEach(SideFileFlags.Studies.All, Add);
        Add(SeasonFiles.Flag);
        Add(SeasonFiles.Baseline);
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
        var view = arguments.View();
        var paths = arguments.GetRequiredValue(_reports);
        var rrs = arguments.List(ViewFlags.Rrs);
        var folder = arguments.GetValue(_plot);
        var reportPath = arguments.GetValue(_report);
        Check(arguments, folder, reportPath);
        using var report = reportPath is null ? null : new ReportOutput(reportPath);
        using var bar = new ProgressBar();
        var options = arguments.ImportOptions() with { Progress = new ImportProgressBar(bar) };
        var analysis = arguments.GetValue(SeasonFiles.Flag) is { } protocol
            ? (await OfflineSeason.RunAsync(arguments, protocol, paths, options, cancellation)).ToAnalysis()
            : await AnalyzeFileAsync(arguments, FileFlags.Only(paths), options, cancellation);
        var names = analysis.Studies;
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

        report?.Write(await RenderAsync(studies, assessment, paths));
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

    private async Task<AnalyzedFiles> AnalyzeFileAsync(
        ParseResult arguments, string path, ImportOptions options, CancellationToken cancellation)
    {
        var analysis = new Analysis(path, options, await arguments.BaselineAsync(cancellation), cancellation)
        {
            StudiesOptions = SideFileFlags.Studies.ReadOptions(arguments),
        };
        var names = await analysis.RunAsync(arguments.GetValue(_studies), arguments.Design());
        return new(analysis.Network, names, analysis.Understood, analysis.PrintRemarks);
    }

    private void Check(ParseResult arguments, string? folder, string? reportPath)
    {
        if (DesignFault(arguments) is { } fault)
        {
            throw Failure.Refused(fault);
        }

        if (reportPath == "-")
        {
            throw Failure.Refused("--report: Name a file, since the results go to standard output.");
        }

        if (folder is "" or "-" || File.Exists(folder))
        {
            throw Failure.Refused($"--plot: {Text.Quote(folder)} is not a folder.");
        }

        if (FigureRequest.Fault(arguments.List(ViewFlags.Rrs)) is { } refusal)
        {
            throw Failure.Refused($"--{refusal}");
        }
    }

    /// <summary>The designs come from one of three places: a protocol, a studies file, or the flags.</summary>
    private string? DesignFault(ParseResult arguments)
    {
        var hasStudies = arguments.GetValue(_studies) is not null;
        if (arguments.GetValue(SeasonFiles.Flag) is not null)
        {
            return hasStudies ? "Give --protocol or --studies, not both." : null;
        }

        if (arguments.GetResult(SeasonFiles.Baseline) is not null)
        {
            return "--baseline applies only with --protocol. For a table of rates, give --baseline-rates.";
        }

        if (hasStudies && DesignOptions.All.FirstOrDefault(arguments.Has) is { } unused)
        {
            return $"{unused.Flag} does not apply with --studies, whose file gives each design.";
        }

        return hasStudies || arguments.Design().HasEnd()
            ? null
            : "Give a design with --limit, a studies file with --studies, or a protocol with --protocol.";
    }

    // A method of its own, so that an analysis without a report does not load the dashboard.
    private static Task<string> RenderAsync(List<Study> studies, Assessment assessment, string[] paths)
    {
        var names =
            paths.Select(path => path == "-" ? "standard input" : Path.GetFileName(Path.TrimEndingDirectorySeparator(path)));
        return WeeklyReport.OfAnalysisAsync(
            studies, assessment, $"an offline analysis of {string.Join(", ", names)}", DateTimeOffset.UtcNow);
    }
}

/// <summary>Studies that were run in memory.</summary>
/// <param name="Network">Their states.</param>
/// <param name="Studies">Their names.</param>
/// <param name="Understood">In a dry run, what the files were taken to say.</param>
/// <param name="PrintRemarks">Prints the notes and warnings. It is called last, so that none scrolls away.</param>
internal sealed record AnalyzedFiles(OfflineNetwork Network, List<string> Studies, Understood? Understood, Action PrintRemarks);
