using System.CommandLine;

namespace Sequential.Cli;

internal sealed class TableCommand : CalculatorCommand
{
    private readonly Option<double[]> _limits = CalculatorFlags.Several(DesignOptions.Limit);
    private readonly Option<double[]> _eventLimits = CalculatorFlags.Several(DesignOptions.EventLimit);
    private readonly Option<double[]> _minEvents =
        CalculatorFlags.Several(DesignOptions.MinEvents, DesignOptions.MinEvents.Default);
    private readonly Option<double[]> _rrs =
        Flags.Numbers("--rr", "rr", "Show power and time to signal at these relative risks.");
    private readonly Option<bool> _conservative =
        Flags.Switch("--conservative", "List only the cells where alpha jumps over its target.");

    public TableCommand()
        : base(
            "table",
            "Critical values, or power and time to signal, for every combination of limits, minimum events and delays.",
            "table --limit 5 10 20 50 --min-events 1 4 10",
            "table -T 10 20 50 -M 1 -D 0 3 6 --rr 1.5 2 3",
            "table -T 5 10 20 -M 1 -D 1 2 3 4 --conservative",
            "table --model binomial --ratio 1 -T 50 100 200 --csv")
    {
        Add(_limits);
        Add(_eventLimits);
        Add(_minEvents);
        Add(CalculatorFlags.Delays);
        Add(_rrs);
        Add(_conservative);
        this.AddDesignAndBias(DesignOptions.Limit, DesignOptions.EventLimit, DesignOptions.MinEvents, DesignOptions.Delay);
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var conservative = arguments.GetValue(_conservative);
        var question = new TableCalculation(
            arguments.Design(),
            arguments.List(_limits),
            arguments.WholeList(_minEvents),
            arguments.List(CalculatorFlags.Delays),
            arguments.List(_rrs),
            conservative)
        {
            EventLimits = arguments.WholeList(_eventLimits),
        };
        var cells = Calculate(question.Run);
        if (format == Format.Json)
        {
            Formats.PrintJson(cells);
        }
        else if (format == Format.Csv)
        {
            CalculatorCsv.Print(
                cells,
                cell => cell.Design,
                ("critical_value", cell => cell.CriticalValue),
                ("attained_alpha", cell => cell.AttainedAlpha),
                ("conservative", cell => cell.Conservative),
                ("liberal_critical_value", cell => cell.LiberalCriticalValue),
                ("liberal_alpha", cell => cell.LiberalAlpha),
                ("rr", cell => cell.Rr),
                ("power", cell => cell.Power),
                ("time_to_signal", cell => cell.TimeToSignal),
                ("sample_size", cell => cell.SampleSize),
                ("reason", cell => cell.Reason),
                ("lower_critical_value?", cell => cell.LowerCriticalValue));
        }
        else
        {
            Console.Write(cells.Length == 0 ? "No cell is conservative.\n" : new TableText(cells).Lay(conservative));
        }

        Warn(cells.FirstOrDefault()?.Design ?? new(), cells.Max(cell => cell.AttainedAlpha));
    }
}
