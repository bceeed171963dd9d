using System.CommandLine;

namespace Sequential.Cli;

internal sealed class BoundariesCommand : CalculatorCommand
{
    private readonly Option<int?> _looks =
        Flags.Whole("--looks", "n", "How many times data will arrive before the limit is reached.").Required();

    public BoundariesCommand()
        : base(
            "boundaries",
            "Which boundary suits the rate at which data arrive.",
            "boundaries --limit 20 --rr 1.5 --looks 6",
            "boundaries --rr 2 --power 0.9 --looks 52")
    {
        Add(_looks);
        Add(CalculatorFlags.Rr);
        Add(CalculatorFlags.Power);
        this.AddDesign(StudyOptions.Of(OptionTopic.Boundary).Append(DesignOptions.GroupSizes));
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var question = new BoundariesCalculation(
            arguments.Design(),
            arguments.GetValue(CalculatorFlags.Rr),
            arguments.GetValue(CalculatorFlags.Power),
            arguments.GetValue(_looks));
        var rows = Calculate(question.Run);
        if (format == Format.Json)
        {
            Formats.PrintJson(rows);
        }
        else if (format == Format.Csv)
        {
            CalculatorCsv.Print(
                rows,
                row => row.Design,
                ("looks", row => row.Looks),
                ("alpha_used", row => row.AlphaUsed),
                ("rr", row => row.Rr),
                ("power", row => row.Power),
                ("time_to_signal", row => row.TimeToSignal),
                ("sample_size", row => row.SampleSize),
                ("recommended", row => row.Recommended));
        }
        else
        {
            Console.WriteLine(InWords(rows));
        }

        Warn(rows[0].Design);
    }

    private static string InWords(ComparedBoundary[] rows)
    {
        var first = rows[0];
        var best = rows.First(row => row.Recommended).Design;
        var grid = new Grid<ComparedBoundary>(rows);
        grid.Add("Boundary", row => row.Design.BoundaryInWords());
        grid.Add("Alpha used", row => Show.Fixed(row.AlphaUsed, 4));
        grid.Add("Power", row => Show.Fixed(row.Power, 4));
        grid.Add("Time to signal", row => Show.Time(row.TimeToSignal));
        grid.Add("Sample size", row => Show.Time(row.SampleSize) + (row.Recommended ? "*" : " "));
        var flags =
            best.Boundary == first.Design.Boundary ? "--boundary flat" : $"--spending {(best.Spending ?? default).Word()}";
        return $"""
            {Wording.Count(first.Looks, "even look")} up to a limit of {best.Limit} {Show.Unit(best)}, at RR {first.Rr}.

            {grid}
            * Recommended: {flags}. It ends soonest on average, which weighs speed and power together.
            """;
    }
}
