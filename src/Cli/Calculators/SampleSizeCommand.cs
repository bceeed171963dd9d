using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

internal sealed class SampleSizeCommand : CalculatorCommand
{
    private readonly Option<double?> _rate = Flags.Number(
        "--baseline-rate", "rate", "The rate without the product, in --rate-unit or else per dose, to show the doses needed.");

    public SampleSizeCommand()
        : base(
            "sample-size",
            "The smallest limit at which a design has the power to detect a relative risk.",
            "sample-size --rr 2 --power 0.9",
            "sample-size --rr 1.5 --power 0.8 --baseline-rate 2 --rate-unit \"per 100000 person-years\" --risk-window 1-42",
            "sample-size --model binomial --ratio 3 --rr 2 --json")
    {
        Add(CalculatorFlags.Rr);
        Add(CalculatorFlags.Power);
        Add(_rate);
        this.Add([RegistrationOptions.RateUnit, RegistrationOptions.RiskWindow]);
        this.AddDesignAndBias(DesignOptions.Limit, DesignOptions.EventLimit);
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var question = new SampleSizeCalculation(
            arguments.Design(),
            arguments.GetValue(CalculatorFlags.Rr),
            arguments.GetValue(CalculatorFlags.Power),
            arguments.GetValue(_rate))
        {
            RateUnit = arguments.Registration().RateUnit,
            RiskWindow = arguments.Registration().RiskWindow,
        };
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
                ("critical_value", row => row.CriticalValue),
                ("rr", row => row.Rr),
                ("power", row => row.Power),
                ("time_to_signal", row => row.TimeToSignal),
                ("sample_size", row => row.SampleSize),
                ("baseline_rate", row => row.BaselineRate),
                ("exposure", row => row.Exposure),
                ("lower_critical_value?", row => row.LowerCriticalValue),
                ("rate_unit?", row => row.RateUnit),
                ("risk_window?", row => row.RiskWindow),
                ("doses?", row => row.Doses));
        }
        else
        {
            Console.Write(InWords(result));
        }

        Warn(result.Design);
    }

    private static string InWords(SampleSizeResult result)
    {
        var design = result.Design;
        var jumps = design.Delay > 0 || design.GroupSizes is not null || design.Model == Model.Binomial;
        return Show.Test(design, result.CriticalValue, result.LowerCriticalValue, result.AttainedAlpha, result.Conservative)
            + $"Smallest limit  {result.Limit} {Show.Unit(design)}\n"
            + (result.Exposure is { } exposure ? $"Exposure        {RoundedUp(exposure)} {AtRate(result)}\n" : "")
            + (result is { Doses: { } doses, RiskWindow: { } days }
                ? $"Doses           {RoundedUp(doses)}, at risk on days {days}\n"
                : "")
            + $"Power           {Show.Fixed(result.Power, 4)} at RR {result.Rr}\n"
            + $"Time to signal  {Show.Time(result.TimeToSignal)}\n"
            + (jumps ? "\nAlpha jumps here, so a larger limit can have less power. Check one with 'sequential power'.\n" : "");
    }

    private static string RoundedUp(double amount) => $"{Math.Ceiling(amount * (1 - 1e-15)):N0}";

    private static string AtRate(SampleSizeResult result) => RateUnit.Parse(result.RateUnit) is { } unit
        ? $"{unit.Of.Word()}, at {result.BaselineRate:0.###############} {unit}"
        : $"doses or units of person-time, at {result.BaselineRate:0.###############} events each";
}
