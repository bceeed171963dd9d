using System.CommandLine;
using Sequential.Cli;

namespace Sequential.Platform.Tests;

public sealed class CommandLineSnapshotTests
{
    private static IEnumerable<Command> Runnable =>
        Commands.All.SelectMany(Leaves).OrderBy(ToolCommand.PathOf, StringComparer.Ordinal);

    [Fact]
    public void The_command_line_is_the_one_that_is_pinned() =>
        Snapshot.Match("command-line.txt", string.Join('\n', Runnable.Select(Describe)));

    [Fact]
    public void The_manual_lists_every_command()
    {
        var page = Calculator.Page("tool.md");

        Assert.All(Runnable, command => Assert.Matches($"(?m)^\\| .*`{ToolCommand.PathOf(command)}[ `]", page));
    }

    private static IEnumerable<Command> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);

    private static string Describe(Command command)
    {
        string[] lines =
        [
            $"sequential {Names(ToolCommand.PathOf(command), command.Aliases)}",
            .. command.Arguments.Select(argument => Line($"<{argument.Name}>", argument.Arity)),
            .. command.Options.OrderBy(option => option.Name, StringComparer.Ordinal).Select(option =>
                Line(Names(option.Name, option.Aliases), option.Arity, option.HelpName) + (option.Required ? ", required" : "")),
            "",
        ];
        return string.Join('\n', lines);
    }

    private static string Names(string name, IEnumerable<string> aliases) =>
        string.Join(", ", [name, .. aliases.Order(StringComparer.Ordinal)]);

    private static string Line(string names, ArgumentArity arity, string? value = null)
    {
        var unbounded = arity.MaximumNumberOfValues == ArgumentArity.OneOrMore.MaximumNumberOfValues;
        var most = unbounded ? "*" : $"{arity.MaximumNumberOfValues}";
        return $"  {names,-26} {arity.MinimumNumberOfValues}..{most} {value}".TrimEnd();
    }
}
