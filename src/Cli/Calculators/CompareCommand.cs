using System.CommandLine;

namespace Sequential.Cli;

internal sealed class CompareCommand : CalculatorCommand
{
    private readonly Option<double[]> _trueRrs =
        Flags.Numbers("--true-rr", "rr", "The true relative risks at which to compare. [default: 1.5 2 3 4, and --rr]");

    private readonly Option<double[]> _minEvents =
        CalculatorFlags.Several(DesignOptions.MinEvents, byDefault: "1 2 3 4 6 8 10, or 4 with several delays");
    private readonly Option<string?> _plot =
        Flags.Text("--plot", "file", "Also draw time to signal against power, as .svg or .png.");

    public CompareCommand()
        : base(
            "compare",
            "Which minimum number of events or delay signals soonest, when each is sized for the same alpha and power.",
            "compare --rr 1.5 --power 0.95 --true-rr 1.5 2 3 4",
            "compare --rr 2 --min-events 1 4 10 --plot min-events.svg",
            "compare --rr 2 -M 1 --delay 0 3 6 10 --plot delays.png")
    {
        Add(CalculatorFlags.Rr);
        Add(CalculatorFlags.Power);
        Add(_trueRrs);
        Add(_minEvents);
        Add(CalculatorFlags.Delays);
        Add(_plot);
        this.AddDesignAndBias(DesignOptions.Limit, DesignOptions.EventLimit, DesignOptions.MinEvents, DesignOptions.Delay);
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var plot = arguments.GetValue(_plot) is { } path ? new PlotFile(path) : null;
        var question = new CompareCalculation(
            arguments.Design(),
            arguments.GetValue(CalculatorFlags.Rr),
            arguments.GetValue(CalculatorFlags.Power),
            arguments.List(_trueRrs),
            arguments.WholeList(_minEvents),
            arguments.List(CalculatorFlags.Delays));
        var rows = Calculate(question.Run);
        if (plot is not null)
        {
            Draw(plot, question, rows);
        }

        if (format == Format.Json)
        {
            Formats.PrintJson(rows);
        }
        else if (format == Format.Csv)
        {
            CalculatorCsv.Print(
                rows,
                row => row.Design,
                ("true_rr", row => row.TrueRr),
                ("time_to_signal", row => row.TimeToSignal),
                ("power", row => row.Power),
                ("quickest", row => row.Quickest));
        }
        else
        {
            Console.Write(InWords(question, rows));
        }

        Warn(rows[0].Design);
    }

    private static void Draw(PlotFile plot, CompareCalculation question, ComparedDesign[] rows)
    {
        if (question.Choices().Length > ComparisonFigure.MostCurves || question.TrueRrs.Length > ComparisonFigure.MostPanels)
        {
            throw Failure.Refused(
                $"--plot: A figure holds up to {ComparisonFigure.MostCurves} choices of M and D, "
                + $"and {ComparisonFigure.MostPanels} true relative risks.");
        }

        plot.Write(ComparisonFigure.Draw(question.Goal, rows, Calculate(new CurvesCalculation(question).Run)));
    }

    private static string InWords(CompareCalculation question, ComparedDesign[] rows)
    {
        var choices = new Choices(rows);
        var rrs = question.TrueRrs;
        var goal = question.Goal;
        var unit = Show.Unit(rows[0].Design);
        var grid = new Grid<ComparedDesign[]>([.. rows.Chunk(rrs.Length)]);
        grid.Add("M", choice => $"{choice[0].MinEvents}");
        grid.Add("D", choice => $"{choice[0].Delay}");
        grid.Add("Limit", choice => $"{choice[0].Limit}");
        grid.Add(
            "Time to signal",
            Enumerable.Range(0, rrs.Length),
            at => $"RR={rrs[at]} ",
            (choice, at) => Show.Fixed(choice[at].TimeToSignal, 3) + (choice[at].Quickest ? "*" : " "));
        return $"""
            {choices.Shared}
            Each limit is the smallest with power {goal.Power} at RR {goal.Rr}. Limits and times are in {unit}.

            {grid}
            {string.Concat(rrs.Select(rr => $"* Quickest at a true RR of {rr}: {choices.Quickest(rr)}\n"))}
            """;
    }
}
