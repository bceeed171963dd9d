using System.CommandLine;
using Sequential.Contracts;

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

        List<Study> studies;
        using (var bar = new ProgressBar())
        {
            var options = arguments.ImportOptions() with { Progress = new ImportProgressBar(bar) };
            studies = await new Analysis(path, options, cancellation).RunAsync(studiesPath, arguments.Design());
        }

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
    }
}
