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
        this.AddFormats(csv: false);
    }

    protected override void Run(ParseResult arguments, CancellationToken cancellation)
    {
        var (format, design) = (arguments.Format(), arguments.Design().Resolve().OrFailByFlag());
        var solution = Calculate(options => Solution.Solve(design, options), cancellation);
        if (format == Format.Json)
        {
            Formats.PrintJson(solution);
        }
        else
        {
            Console.WriteLine(solution.Design.InWords() + "\n\n" + SolutionText.Of(solution));
        }
    }
}
