using System.CommandLine;

namespace Sequential.Cli;

/// <summary>A command with examples. It succeeds by returning, and fails by throwing a <see cref="Failure"/>.</summary>
internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(RunAsync);
    }

    /// <summary>Command lines, without the tool's name.</summary>
    public string[] Examples { get; }

    public static string PathOf(Command command) =>
        command.Parents.FirstOrDefault() is Command parent and not RootCommand
            ? $"{PathOf(parent)} {command.Name}"
            : command.Name;

    protected abstract Task RunAsync(ParseResult arguments, CancellationToken cancellation);
}
