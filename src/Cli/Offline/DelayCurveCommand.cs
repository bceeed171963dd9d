using System.CommandLine;

namespace Sequential.Cli;

internal sealed class DelayCurveCommand : ToolCommand
{
    private readonly Argument<string> _reports =
        FileFlags.File("FILE", "Counts of several extractions, a column for each delay, or a list of cases");

    private readonly Option<bool> _newReports =
        Flags.Switch("--new-reports", "Each count is what was new at its date, not all that was on record by then.");

    public DelayCurveCommand()
        : base(
            "delay-curve",
            "Estimate how late events come on record, from how counts grew between extractions.",
            "delay-curve claims.csv",
            "delay-curve cases.csv --column period=onset --column extracted_at=reported",
            "delay-curve examples/campaign/reports.csv --risk-window 1-42")
    {
        Add(_reports);
        Add(BaselineFlags.Window);
        Add(OptionFlags.Of(RegistrationOptions.EventsBy));
        Add(_newReports);
        this.AddFileFlags(reports: true);
        this.AddFormats();
    }

    protected override async Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        var format = arguments.Format();
        var path = arguments.GetRequiredValue(_reports);
        var options = new DelayOptions
        {
            File = arguments.ImportOptions(),
            Window = WindowOf(arguments.Registration()),
            IsByOnset = arguments.Registration().EventsBy == EventsBy.Onset,
            NewReports = arguments.GetValue(_newReports),
        };
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var estimate = DelayEstimate.Of(stream, options, cancellation).OrFail(path);
        Print(estimate.Curve, format);
        new FileRemarks(estimate.PassedOver.InWords(), estimate.Skipped, estimate.Warnings).Print(path);
    }

    private static RiskWindow? WindowOf(Registration flags) => flags.RiskWindow is { } days
        ? RiskWindow.Parse(days) ?? throw Failure.Refused($"--risk-window: {RiskWindow.Fault}")
        : null;

    private static void Print(DelayCurve curve, Format format)
    {
        if (format == Format.Json)
        {
            Formats.PrintJson(curve);
        }
        else
        {
            new Table<DelayPoint>
            {
                { "Days", "days", point => point.Days },
                { "On record", "share", point => point.Share, "F4" },
            }.Print(curve.Points, format);
        }

        if (format == Format.Text)
        {
            Console.WriteLine(
                $"\nFrom {Wording.Count(curve.Events, "event")} in {Wording.Count(curve.Extractions, "extraction")}:");
            Console.WriteLine($"--reporting-delay \"{curve.ReportingDelay}\"");
        }
    }
}
