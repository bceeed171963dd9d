using System.CommandLine;
using Sequential.Contracts;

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
            "cv --model conditional --historical-events 50 --limit 25")
    {
        this.AddDesign();
        this.AddFormats();
    }

    /// <summary>
    /// Runs a plain command line without the parser, which takes longer to start than the solver does. Null for any other.
    /// </summary>
    public static int? TryRun(string[] arguments)
    {
        var json = arguments[^1] == "--json";
        return DesignFlags.ReadPlain(arguments[1..^(json ? 1 : 0)]) is not { } design ? null : Tool.Run(() =>
        {
            Run(json ? Format.Json : Format.Text, design);
            return (int)ExitCode.Success;
        });
    }

    protected override void Run(ParseResult arguments) => Run(arguments.Format(), arguments.Design());

    private static void Run(Format format, StudyDesign given)
    {
        var design = given.Resolve().OrFailByFlag();
        var solution = Calculate(options => Solution.Solve(design, options));
        if (format == Format.Csv)
        {
            PrintCsv(solution);
        }
        else
        {
            Console.Write(format == Format.Json ? SolutionJson.Of(solution) + "\n" : InWords(solution));
        }
    }

    private static string InWords(Solution solution) =>
        Show.Test(solution.Design, solution.CriticalValue, solution.AttainedAlpha, solution.Conservative)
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
        ("liberal_alpha", row => row.LiberalAlpha));
}
