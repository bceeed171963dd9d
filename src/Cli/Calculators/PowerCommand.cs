using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class PowerCommand : CalculatorCommand
{
    private readonly Option<double[]> _rrs = Flags.Numbers("--rr", "rr", "The true relative risks: one or several.").Required();

    public PowerCommand()
        : base(
            "power",
            "The exact power, time to signal and expected sample size of a design.",
            "power --limit 20 --rr 1.5 2 3",
            "power --model binomial --ratio 1 --limit 100 --rr 2 --json",
            "power --limit 20 --rr 2 4 --bias-mean 0.2 --bias-sd 0.25",
            "power --limit 52 --boundary spending --group-sizes 1 --rr 1.5 2 --csv")
    {
        Add(_rrs);
        this.AddDesignAndBias();
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var result = Calculate(new PowerCalculation(arguments.Design(), arguments.List(_rrs)).Run);
        if (format == Format.Json)
        {
            Formats.PrintJson(result);
        }
        else if (format == Format.Csv)
        {
            CalculatorCsv.Print(
                result.Results,
                _ => result.Design,
                ("critical_value", _ => result.CriticalValue),
                ("rr", row => row.Rr),
                ("power", row => row.Power),
                ("time_to_signal", row => row.TimeToSignal),
                ("sample_size", row => row.SampleSize));
        }
        else
        {
            var grid = new Grid<Performance>(result.Results);
            grid.Add("RR", row => $"{row.Rr}");
            grid.Add("Power", row => row.Power is > 0 and < 0.001 ? $"{row.Power:g3}" : Show.Fixed(row.Power, 4));
            if (result.WithoutBias is { Results: var plain })
            {
                grid.Add("If there were no bias", row => Show.Fixed(plain.First(other => other.Rr == row.Rr).Power, 4));
            }

            grid.Add("Time to signal", row => Show.Time(row.TimeToSignal));
            grid.Add("Sample size", row => Show.Time(row.SampleSize));
            Console.WriteLine($"""
                {Show.Test(result.Design, result.CriticalValue, result.AttainedAlpha, result.Conservative)}
                {grid}
                Both are means, in {Show.Unit(result.Design)}: time to signal over the studies that signal, sample size over all.
                """);
        }
    }
}
