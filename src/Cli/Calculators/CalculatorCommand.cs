using System.CommandLine;
using Sequential.Contracts;
using Sequential.Statistics;

namespace Sequential.Cli;

/// <summary>A command that only calculates: it needs no server, and must load none of the server's assemblies.</summary>
internal abstract class CalculatorCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    protected abstract void Run(ParseResult arguments, CancellationToken cancellation);

    protected sealed override Task RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        Run(arguments, cancellation);
        return Task.CompletedTask;
    }

    /// <summary>Calculates under a progress bar. A refusal ends the command, naming the flag.</summary>
    protected static T Calculate<T>(Func<SolveOptions, Outcome<T>> calculate, CancellationToken cancellation)
        where T : class
    {
        using var bar = new ProgressBar();
        var progress = Console.IsErrorRedirected ? null : new Solving(bar);
        return calculate(new() { Progress = progress, CancellationToken = cancellation }).OrFailByFlag();
    }

    private sealed class Solving(ProgressBar bar) : IProgress<double>
    {
        public void Report(double value) => bar.Show("Calculating", value);
    }
}
