using System.CommandLine;
using System.CommandLine.Parsing;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class PowerCommand : CalculatorCommand
{
    private readonly Option<double[]> _rrs = Flags.Numbers("--rr", "rr", "The true relative risks: one or several.").Required();
    private readonly Option<double?> _by =
        Flags.Number("--by", "size", "Stop at this size, as when uptake falls short of the limit.");

    private readonly Option<IReadOnlyList<double>?> _ratios = new(DesignOptions.Ratio.Flag)
    {
        HelpName = DesignOptions.Ratio.ValueName,
        Description = $"{DesignOptions.Ratio.Help} Give one for all looks, or one for each planned look.",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
        CustomParser = ReadRatios,
    };

    public PowerCommand()
        : base(
            "power",
            "The exact power, time to signal and expected sample size of a design.",
            "power --limit 20 --rr 1.5 2 3",
            "power --model binomial --ratio 1 --limit 100 --rr 2 --json",
            "power --limit 20 --rr 2 4 --bias-mean 0.2 --bias-sd 0.25",
            "power --model binomial --ratio 60/42 --limit 25 -M 1 --alpha 0.01 --rr 5 --by 12",
            "power --model binomial -T 30 -M 1 --ratio 1 2 3 --group-sizes 10 --spending power --rr 2",
            "power --limit 52 --spending wald --group-sizes 1 --rr 1.5 2 --csv")
    {
        Add(_rrs);
        Add(_by);
        Add(_ratios);
        this.AddDesignAndBias(DesignOptions.Ratio);
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var question = new PowerCalculation(arguments.Design(), arguments.List(_rrs), arguments.GetValue(_by))
        {
            Ratios = arguments.GetValue(_ratios) ?? [],
        };
        var result = Calculate(question.Run);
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
                ("sample_size", row => row.SampleSize),
                ("attained_alpha?", _ => result is { Design.Boundary: not null, Ratios: null } ? null : result.AttainedAlpha),
                ("lower_critical_value?", _ => result.LowerCriticalValue),
                ("by?", _ => result.By),
                ("power_upper?", row => row.PowerUpper),
                ("power_lower?", row => row.PowerLower),
                ("events_to_signal?", row => row.EventsToSignal),
                ("events_at_end?", row => row.EventsAtEnd),
                ("look_ratios?", _ => result.Ratios is { } ratios ? string.Join(' ', ratios) : null),
                ("look_thresholds?", _ => Designs.InText(result.Thresholds)),
                ("look_lower_thresholds?", _ => Designs.InText(result.LowerThresholds)));
        }
        else
        {
            Console.WriteLine(InWords(result));
        }

        Warn(result.Design, result.AttainedAlpha);
    }

    private static IReadOnlyList<double>? ReadRatios(ArgumentResult result)
    {
        var ratios = DesignText.Ratios(string.Join(' ', result.Tokens));
        if (ratios is null)
        {
            result.AddError($"{DesignOptions.Ratio.Flag}: {DesignText.RatioFault}");
        }

        return ratios;
    }

    /// <summary>Empty unless each look has its own ratio.</summary>
    private static string LooksInWords(PowerResult result)
    {
        if (result.Ratios is not { } ratios)
        {
            return "";
        }

        var grid = new Grid<int>([.. Enumerable.Range(0, ratios.Count)]);
        grid.Add("Look", look => $"{look + 1}");
        grid.Add("Ratio", look => $"{ratios[look]:G6}");
        if (result.Thresholds is { } upper)
        {
            grid.Add("Cases to signal", look => $"{(object?)upper[look] ?? "none"}");
        }

        if (result.LowerThresholds is { } lower)
        {
            grid.Add("At most, for a deficit", look => $"{(object?)lower[look] ?? "none"}");
        }

        return $"{grid}\n";
    }

    private static string InWords(PowerResult result)
    {
        var grid = new Grid<Performance>(result.Results);
        grid.Add("RR", row => $"{row.Rr}");
        grid.Add(result.By is { } by ? $"Power by {by}" : "Power", row => Chance(row.Power));
        if (result.Results[0].PowerUpper is not null)
        {
            grid.Add("Of more", row => Chance(row.PowerUpper));
            grid.Add("Of fewer", row => Chance(row.PowerLower));
        }

        if (result.WithoutBias is { Results: var plain })
        {
            grid.Add("If there were no bias", row => Show.Fixed(plain.First(other => other.Rr == row.Rr).Power, 4));
        }

        if (result.Results[0].EventsAtEnd is not null)
        {
            grid.Add("Events at a signal", row => Show.Time(row.EventsToSignal));
            grid.Add("Events at the end", row => Show.Time(row.EventsAtEnd));
        }

        grid.Add("Time to signal", row => Show.Time(row.TimeToSignal));
        grid.Add("Sample size", row => Show.Time(row.SampleSize));
        return $"""
            {Show.Test(result.Design, result.CriticalValue, result.LowerCriticalValue, result.AttainedAlpha, result.Conservative)}
            {LooksInWords(result)}{grid}
            Both are means, in {Show.Unit(result.Design)}: time to signal over the studies that signal, sample size over all.
            """;

        static string Chance(double? power) => power is > 0 and < 0.001 ? $"{power:g3}" : Show.Fixed(power, 4);
    }
}
