using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Globalization;

namespace Sequential.Cli;

/// <summary>What every command shares: parsing, help, errors and exit codes.</summary>
internal static class Tool
{
    private const int ErrorsShown = 50;

    /// <summary>Runs a command, and turns its failure into messages and an exit code.</summary>
    public static int Run((string Task, Command[] Commands)[] commands, string[] arguments)
    {
        // Output is the same in every locale, since scripts read it.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        using var console = OperatingSystem.IsWindows() ? new WindowsConsole() : null;
        try
        {
            return Invoke(commands, arguments);
        }
        catch (Failure failure)
        {
            Report(failure);
            return (int)failure.Code;
        }
        catch (OperationCanceledException)
        {
            return (int)ExitCode.Interrupted;
        }
        catch (Exception fault) when (IsOutOfMemory(fault))
        {
            Report(new(ExitCode.Refused, ["There is not enough memory for this."])
            {
                Advice = "Give the tool more, or split the input by study.",
            });
            return (int)ExitCode.Refused;
        }
    }

    private static int Invoke((string Task, Command[] Commands)[] commands, string[] arguments)
    {
        var tool = new RootCommand(
            "Exact sequential safety surveillance with the maximized sequential probability ratio test (MaxSPRT).");
        foreach (var command in commands.SelectMany(task => task.Commands))
        {
            tool.Add(command);
        }

        foreach (var option in tool.Options)
        {
            option.Action = option.Action is HelpAction ? new Help(commands) : option.Action;
        }

        // Without the replacer, an argument that starts with @ is a study's name and not a file of arguments.
        var parsed = tool.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        return parsed.Action is ParseErrorAction ? throw Usage(parsed)
            : parsed.Action is SynchronousCommandLineAction action ? action.Invoke(parsed)
            : parsed.InvokeAsync(new()
            {
                EnableDefaultExceptionHandler = false,

                // The server handles signals itself, and takes as long as it needs to drain.
                ProcessTerminationTimeout = parsed.CommandResult.Command is ServeCommand ? null : TimeSpan.FromSeconds(2),
            }).GetAwaiter().GetResult();
    }

    private static bool IsOutOfMemory(Exception? fault) =>
        fault is OutOfMemoryException || (fault is not null && IsOutOfMemory(fault.InnerException));

    private static Failure Usage(ParseResult parsed)
    {
        var path = parsed.CommandResult.Command is RootCommand ? "" : $" {ToolCommand.PathOf(parsed.CommandResult.Command)}";
        return new(ExitCode.Refused, [.. parsed.Errors.Select(error => error.Message)])
        {
            Advice = $"See 'sequential{path} --help'.",
        };
    }

    private static void Report(Failure failure)
    {
        foreach (var error in failure.Errors.Take(ErrorsShown))
        {
            Console.Error.WriteLine($"error: {string.Join('\n', error.Split('\n').Select(Text.Printable))}");
        }

        if (failure.Errors.Count > ErrorsShown)
        {
            Console.Error.WriteLine($"... and {failure.Errors.Count - ErrorsShown} more.");
        }

        if (failure.Advice is { } advice)
        {
            Console.Error.WriteLine(advice);
        }
    }
}
