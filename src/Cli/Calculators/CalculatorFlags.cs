using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The flags that several calculators share, beyond those of a design.</summary>
internal static class CalculatorFlags
{
    public static readonly Option<double?> Rr = Flags.Number("--rr", "rr", "The relative risk to detect.").Required();
    public static readonly Option<double?> Power = Flags.Number("--power", "power", "The chance of detecting it. [default: 0.9]");

    public static readonly Option<double[]> Delays =
        Flags.Numbers("--delay", "D", "When testing starts, in the limit's units: one or several. [default: 0]", "-D");

    public static Option<double[]> MinEvents(string byDefault) =>
        Flags.Numbers("--min-events", "M", $"The fewest events that can signal: one or several. [default: {byDefault}]", "-M");

    public static double[] List(this ParseResult arguments, Option<double[]> flag) => arguments.GetValue(flag) ?? [];

    public static int[] WholeList(this ParseResult arguments, Option<double[]> flag) => Array.ConvertAll(
        arguments.List(flag),
        number => Number.ParseWhole($"{number}") ?? throw Failure.Refused($"{flag.Name}: {Number.WholeFault($"{number}")}"));
}
