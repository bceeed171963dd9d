using System.CommandLine;
using System.CommandLine.Parsing;

namespace Sequential.Cli;

/// <summary>The flag of each row in the table of options.</summary>
internal static class OptionFlags
{
    private static readonly Dictionary<StudyOption, Option<object?>> Flags =
        StudyOptions.All.Union(DesignOptions.WithBias).ToDictionary(option => option, Create);

    public static Option Of(StudyOption option) => Flags[option];

    public static Option[] Of(IEnumerable<StudyOption> options) => [.. options.Select(Of)];

    public static Option[] Of(OptionTopic topic) =>
        Of(StudyOptions.All.Union(DesignOptions.WithBias).Where(option => option.Topic == topic));

    public static void Add(this Command command, IEnumerable<StudyOption> options) => Array.ForEach(Of(options), command.Add);

    /// <summary>Adds every design flag but those that the command replaces or works out.</summary>
    public static void AddDesign(this Command command, params IEnumerable<StudyOption> except) =>
        command.Add(DesignOptions.All.Except(except));

    /// <summary>As <see cref="AddDesign"/>, for a command that also takes a bias.</summary>
    public static void AddDesignAndBias(this Command command, params IEnumerable<StudyOption> except) =>
        command.Add(DesignOptions.WithBias.Except(except));

    public static bool Has(this ParseResult arguments, StudyOption option) => arguments.GetResult(Flags[option]) is not null;

    /// <summary>Every option of the table that was given. Defaults are not filled in.</summary>
    public static Registration Registration(this ParseResult arguments) =>
        StudyOptions.Collect(Flags.Keys, option => arguments.GetValue(Flags[option]));

    /// <summary>What was given. Defaults are not filled in.</summary>
    public static StudyDesign Design(this ParseResult arguments) => arguments.Registration().Design ?? new();

    private static Option<object?> Create(StudyOption option) => new(option.Flag, option.ShortFlag is { } flag ? [flag] : [])
    {
        HelpName = option.ValueName ?? string.Join('|', option.Type.Choices),
        Description = HelpOf(option),
        Arity = ArityOf(option.Type),
        AllowMultipleArgumentsPerToken = option.Type.IsList,
        CustomParser = result => Parse(option, result),
    };

    private static ArgumentArity ArityOf(OptionType type) => type switch
    {
        { Kind: ValueKind.Truth } => ArgumentArity.Zero,
        { IsList: true } => ArgumentArity.OneOrMore,
        _ => ArgumentArity.ExactlyOne,
    };

    private static string HelpOf(StudyOption option)
    {
        var help = option.Description;
        if (option is { ValueName: not null, Type.Choices: [_, ..] choices })
        {
            help += $" One of {string.Join(", ", choices)}.";
        }

        return option.Default is null ? help : $"{help} [default: {option.Default}]";
    }

    private static object? Parse(StudyOption option, ArgumentResult result)
    {
        var text = option.Type.Kind == ValueKind.Truth ? "true" : string.Join('\n', result.Tokens);
        var value = option.Type.Parse(text);
        if (value is null)
        {
            result.AddError($"{option.Flag}: {option.Type.Fault(text)}");
        }

        return value;
    }
}
