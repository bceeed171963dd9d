using System.CommandLine;

namespace Sequential.Cli;

internal sealed class CriticalValueCommand : CalculatorCommand
{
    public CriticalValueCommand()
        : base(
            "cv",
            "The exact critical value of a design: the log likelihood ratio at which it signals.",
            "cv --limit 20",
            "cv -T 5 -M 1 -D 1 --json",
            "cv --limit 50 --group-sizes 5",
            "cv --model binomial --ratio 2 --limit 100",
            "cv --model conditional --historical-events 50 --history fixed-period --event-limit 40",
            "cv --limit 20 --tails two",
            "cv --thresholds 8 12 15 --group-sizes 3")
    {
        this.AddDesignAndBias();
        this.AddFormats();
    }

    protected override void Run(ParseResult arguments)
    {
        var format = arguments.Format();
        var design = arguments.Design().Resolve().OrFailByFlag();
        var solution = Calculate(options => Solution.Solve(design, options));
        switch (format)
        {
            case Format.Json:
                Formats.PrintJson(solution);
                break;
            case Format.Csv:
                PrintCsv(solution);
                break;
            default:
                Console.Write(InWords(solution));
                break;
        }

        Warn(solution.Design, solution.AttainedAlpha);
    }

    private static string InWords(Solution solution) =>
        Show.Test(
            solution.Design, solution.CriticalValue, solution.LowerCriticalValue, solution.AttainedAlpha, solution.Conservative)
        + (solution is { LiberalCriticalValue: { } liberal, LiberalAlpha: { } alpha }
            ? $"Liberal value   {Show.Liberal(liberal)}, where alpha jumps to {Show.Alpha(alpha)}\n"
            : "");

    private static void PrintCsv(Solution solution) => CalculatorCsv.Print(
        [solution],
        row => row.Design,
        ("critical_value", row => row.CriticalValue),
        ("attained_alpha", row => row.AttainedAlpha),
        ("conservative", row => row.Conservative),
        ("liberal_critical_value", row => row.LiberalCriticalValue),
        ("liberal_alpha", row => row.LiberalAlpha),
        ("lower_critical_value?", row => row.LowerCriticalValue));
}
