using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class OptimizeCommand : CalculatorCommand
{
    private readonly Option<Objective?> _objective =
        Flags.Word<Objective>("--objective", "Whether to signal soonest or to end soonest. [default: time-to-signal]");

    private readonly Option<string?> _study =
        Flags.Text("--study", "name", "With --csv: name the study, so that the output is a studies file.");

    public OptimizeCommand()
        : base(
            "optimize",
            "The boundary that signals soonest, or ends soonest, with a given power.",
            "optimize --rr 2 --power 0.9",
            "optimize --rr 2 --model binomial --ratio 1 --limit 112 --objective sample-size",
            "optimize --rr 2 --limit 16 --group-sizes 1 --csv --study mmr-fever")
    {
        Add(CalculatorFlags.Rr);
        Add(CalculatorFlags.Power);
        Add(_objective);
        Add(_study);
        this.AddDesign(StudyOptions.Of(OptionTopic.Boundary));
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var question = new OptimizeCalculation(
            arguments.Design(),
            arguments.GetValue(CalculatorFlags.Rr),
            arguments.GetValue(CalculatorFlags.Power),
            arguments.GetValue(_objective));
        var result = Calculate(question.Run);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
        }
        else if (format == Format.Csv)
        {
            CalculatorCsv.Print(
                [result],
                row => row.Design,
                ("study?", _ => arguments.GetValue(_study)),
                ("objective", row => row.Objective.Word()),
                ("rr", row => row.Rr),
                ("attained_alpha", row => row.AttainedAlpha),
                ("power", row => row.Power),
                ("time_to_signal", row => row.TimeToSignal),
                ("sample_size", row => row.SampleSize),
                ("least_possible", row => row.Bound),
                ("gap", row => row.Gap),
                ("gain", row => row.Gain));
        }
        else
        {
            Console.WriteLine(InWords(result));
        }
    }

    private static string InWords(OptimalDesign best)
    {
        List<(string Name, double Alpha, Performance At)> rows =
            [("Optimal", best.AttainedAlpha, new(best.Rr, best.Power, best.TimeToSignal, best.SampleSize))];
        if (best.Flat is { } flat)
        {
            rows.Add(($"Flat, M = {flat.Design.MinEvents}", flat.AttainedAlpha, flat.Results[0]));
        }

        var grid = new Grid<(string Name, double Alpha, Performance At)>(rows);
        grid.Add("Boundary", row => row.Name);
        grid.Add("Alpha", row => Show.Fixed(row.Alpha, 5));
        grid.Add($"Power at RR {best.Rr}", row => Show.Fixed(row.At.Power, 4));
        grid.Add("Time to signal", row => Show.Fixed(row.At.TimeToSignal, 3));
        grid.Add("Sample size", row => Show.Fixed(row.At.SampleSize, 3));
        var aim = best.Objective.Word().Replace('-', ' ');
        var gain = best.Gain is { } share
            ? $"Its {aim} is {Math.Abs(share):0.0%} {(share < 0 ? "more" : "less")} than the flat boundary's.\n"
            : "";
        return $"""
            {best.Design.InWords()}

            {Thresholds(best)}

            {grid}
            {gain}The gap is {best.Gap:0.0%} to {best.Bound:F3}, the least {aim} possible with these looks, alpha and power.
            Times are in {Show.Unit(best.Design)}. Add --csv --study NAME for a studies file with this design.
            """;
    }

    /// <summary>Each count with the last look at which it signals, eight to a line.</summary>
    private static string Thresholds(OptimalDesign best)
    {
        var steps = best.Sizes.Zip(best.Thresholds)
            .Where((look, index) => look.Second is not null && look.Second != best.Thresholds.ElementAtOrDefault(index + 1));
        return "It signals with so many events by each size:\n" + string.Join(
            '\n', steps.Select(step => $"{step.Second} by {step.First:0.######}").Chunk(8)
                .Select(line => $"  {string.Join(", ", line)}"));
    }
}
