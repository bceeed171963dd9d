using System.CommandLine;

namespace Sequential.Cli;

/// <summary>The flags that several calculators share, beyond those of a design.</summary>
internal static class CalculatorFlags
{
    public static readonly Option<double?> Rr = Flags.Number("--rr", "rr", "The relative risk to detect.").Required();
    public static readonly Option<double?> Power = Flags.Number("--power", "power", "The chance of detecting it. [default: 0.9]");

    public static readonly Option<double[]> Delays = Several(DesignOptions.Delay, DesignOptions.Delay.Default);

    /// <summary>An option of a design, for a command that works through several of its values.</summary>
    public static Option<double[]> Several(StudyOption option, string? byDefault = null) => Flags.Numbers(
        option.Flag,
        option.ValueName ?? option.Name,
        $"{option.Help} Give one or several.{(byDefault is null ? "" : $" [default: {byDefault}]")}",
        option.ShortFlag is { } flag ? [flag] : []);

    public static double[] List(this ParseResult arguments, Option<double[]> flag) => arguments.GetValue(flag) ?? [];

    public static int[] WholeList(this ParseResult arguments, Option<double[]> flag) => Array.ConvertAll(
        arguments.List(flag),
        number => Number.ParseWhole($"{number}") ?? throw Failure.Refused($"{flag.Name}: {Number.WholeFault($"{number}")}"));
}
