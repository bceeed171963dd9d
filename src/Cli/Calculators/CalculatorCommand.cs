using System.CommandLine;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>A command that only calculates: it needs no server, and must load none of the server's assemblies.</summary>
internal abstract class CalculatorCommand : ToolCommand
{
    // The library's asynchronous invocation would add a tenth to the time of a short calculation.
    protected CalculatorCommand(string name, string description, params string[] examples)
        : base(name, description, examples) => SetAction(Run);

    /// <summary>Calculates under a progress bar, until Ctrl-C. A refusal ends the command, naming the flag.</summary>
    protected static T Calculate<T>(Func<SolveOptions, Outcome<T>> calculate)
        where T : class
    {
        using var watch = new SolveProgress();
        var outcome = calculate(new() { Progress = watch, CancellationToken = watch.Interrupted });
        return outcome.Refusal is { Kind: RefusalKind.TooLarge } refusal ? throw refusal.ToFailure() : outcome.OrFailByFlag();
    }

    /// <summary>Says where a design does not hold its alpha.</summary>
    protected static void Warn(StudyDesign design, double? attainedAlpha = null)
    {
        foreach (var warning in AlphaWarnings.Of(design, attainedAlpha))
        {
            Console.Error.WriteLine($"warning: {warning.Message}");
        }
    }

    protected abstract void Run(ParseResult arguments);

    protected sealed override Task RunAsync(ParseResult arguments, CancellationToken cancellation) =>
        Task.Run(() => Run(arguments), cancellation);
}
