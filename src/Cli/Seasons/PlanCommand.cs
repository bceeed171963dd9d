using System.CommandLine;

namespace Sequential.Cli;

internal sealed class PlanCommand : ToolCommand
{
    private readonly Argument<string> _protocol =
        new("PROTOCOL") { Description = "The protocol's YAML file. - is standard input." };
    private readonly Option<string?> _report =
        Flags.Text("--report", "file", "Write the plan as the protocol's statistical appendix, in printable HTML.");

    public PlanCommand()
        : base(
            "plan",
            "Show what each study of a protocol can find, and the false signals to expect in its season.",
            "plan examples/season/protocol.yaml",
            "plan season.yaml north south --report appendix.html")
    {
        Add(_protocol);
        Add(SeasonFiles.BaselineFolders);
        Add(SeasonFiles.Baseline);
        Array.ForEach(BaselineFlags.OfTable, Add);
        Add(_report);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var reportPath = arguments.GetValue(_report);
        if (reportPath == "-")
        {
            throw Failure.Refused("--report: Name a file, since the plan goes to standard output.");
        }

        using var report = reportPath is null ? null : new ReportOutput(reportPath);
        var files = await SeasonFiles.OpenAsync(arguments, arguments.GetRequiredValue(_protocol), cancellation);
        var season = await files.ExpandAsync([], cancellation);
        var plan = SeasonPlan.Of(season, Environment.ProcessorCount, cancellation).OrFail(files.Path);
        report?.Write(await RenderAsync(season, plan));
        Print(plan, format);
        new FileRemarks([], [], plan.Warnings).Print(files.Path);
    }

    // A method of its own, so that a plan without a report does not load the dashboard.
    private static Task<string> RenderAsync(Season season, SeasonPlan plan) => SeasonDocuments.PlanAsync(season, plan);

    private static void Print(SeasonPlan plan, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(plan);
            return;
        }

        Table<StudyPlan> table = new()
        {
            { null, "study", study => study.Study },
            { "Study", null, study => study.Study[(plan.Protocol.Length + 1)..] },
            { null, "product", study => study.Product },
            { null, "dose", study => study.Dose },
            { null, "outcome", study => study.Outcome },
            { null, "comparator", study => study.Comparator },
            { null, "negative_control", study => study.NegativeControl },
            { null, "model", study => study.Design.Model?.Word() },
            { null, "limit", study => study.Limit },
            { "Limit", null, study => study.LimitInWords(), "" },
            { "Alpha", "attained_alpha", study => study.AttainedAlpha, "G3" },
            { "Power at RR 2", "power", study => study.Power, "F2" },
            { "RR at 80%", "smallest_rr", study => study.SmallestRr, "F2" },
            { "First test", "first_test", study => study.FirstTest.InWords() },
            { null, "last_day", study => study.LastDay?.InWords() },
            { "Limit from", "limit_source", study => study.LimitSource },
            { null, "expected", study => study.Expected },
            { null, "historical_events", study => study.Design.HistoricalEvents },
            { null, "ratio", study => study.Design.Ratio },
            { null, "critical_value", study => study.CriticalValue },
            { null, "looks", study => study.Looks },
            { null, "weak", study => study.IsWeak },
        };
        table.Print(plan.Studies, format);
        if (format == Format.Csv)
        {
            return;
        }

        Console.WriteLine($"\n{plan.FalseSignalsInWords()}\n{plan.WeakStudiesInWords()}");
        foreach (var study in plan.WeakStudies)
        {
            Console.WriteLine($"  {Text.Printable(study)}");
        }
    }
}
