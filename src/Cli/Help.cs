using System.CommandLine;
using System.CommandLine.Invocation;
using System.Text.RegularExpressions;

namespace Sequential.Cli;

/// <summary>Prints help with commands grouped by task and options by topic, which the library's own help cannot.</summary>
internal sealed partial class Help((string Task, Command[] Commands)[] tasks) : SynchronousCommandLineAction
{
    private const int Width = 120, NameWidth = 34;

    public override bool ClearsParseErrors => true;

    /// <summary>The options that several commands share. The rest of a command's are its own.</summary>
    private static (string Topic, Option[] Options)[] Topics =>
    [
        ("The test", OptionFlags.Of(OptionTopic.Test)),
        ("The model", OptionFlags.Of(OptionTopic.Model)),
        ("The boundary", OptionFlags.Of(OptionTopic.Boundary)),
        ("Bias", OptionFlags.Of(OptionTopic.Bias)),
        ("When it looks", OptionFlags.Of(OptionTopic.Timing)),
        ("The baseline", BaselineFlags.All),
        ("What the reports are", FileFlags.OfReports),
        ("Reading the file", FileFlags.OfReading),
        ("Doubtful input", FileFlags.OfChecks),
        ("Output", Formats.All),
    ];

    public override int Invoke(ParseResult parseResult)
    {
        var command = parseResult.CommandResult.Command;
        var isRoot = command is RootCommand;
        var usage = string.Concat(
            command.Arguments.Select(one => one.Arity.MinimumNumberOfValues > 0 ? $" {one.Name}" : $" [{one.Name}]"));
        Console.WriteLine($"{string.Join('\n', Wrap(command.Description, Width))}\n");
        Console.WriteLine($"Usage:\n  sequential{(isRoot ? "" : $" {ToolCommand.PathOf(command)}")}"
            + $"{(command.Subcommands.Count > 0 ? " COMMAND" : usage)} [options]");
        foreach (var (task, commands) in isRoot ? tasks : [("Commands", [.. command.Subcommands])])
        {
            Section(task, commands.Select(one => (one.Name, one.Description)), NameWidth / 2);
        }

        Section("Arguments", command.Arguments.Select(one => (one.Name, one.Description)));
        var options = command.Options.Where(option => !option.Hidden).ToList();
        Section("Options", options.Except(Topics.SelectMany(topic => topic.Options)).Select(Describe));
        foreach (var (topic, shared) in Topics)
        {
            Section(topic, shared.Intersect(options).Select(Describe));
        }

        var examples = command is ToolCommand own ? own.Examples
            : isRoot ? ["demo", "sample-size --rr 2 --power 0.9", "analyze reports.csv --limit 20", "analyze --help"]
            : [.. command.Subcommands.OfType<ToolCommand>().Select(one => one.Examples[0])];
        Console.WriteLine($"\nExamples:\n{string.Concat(examples.Select(example => $"  sequential {example}\n"))}");
        return 0;
    }

    private static (string, string?) Describe(Option option) => (
        string.Join(", ", option.Aliases.Where(alias => alias.StartsWith('-')).Append(option.Name))
            + (option.HelpName is { } value ? $" <{value}>" : ""),
        option.Description + (option.Required ? " Required." : ""));

    private static void Section(string title, IEnumerable<(string Name, string? Meaning)> rows, int nameWidth = NameWidth)
    {
        var indent = "\n" + new string(' ', nameWidth + 2);
        var lines = rows.Select(row => $"  {(row.Name.Length < nameWidth ? row.Name.PadRight(nameWidth) : row.Name + indent)}"
            + string.Join(indent, Wrap(row.Meaning, Width - nameWidth - 2))).ToList();
        Console.Write(lines.Count == 0 ? "" : $"\n{title}:\n{string.Join('\n', lines)}\n");
    }

    private static List<string> Wrap(string? text, int width)
    {
        List<string> lines = [];
        foreach (var word in Words().Matches(text ?? "").Select(match => match.Value))
        {
            if (lines is [.., var last] && last.Length + word.Length < width)
            {
                lines[^1] = $"{last} {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    /// <summary>A default in brackets stays on one line.</summary>
    [GeneratedRegex(@"\[[^\]]{1,60}\]\S*|\S+")]
    private static partial Regex Words();
}
