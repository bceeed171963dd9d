using System.CommandLine;
using System.CommandLine.Parsing;

namespace Sequential.Cli;

/// <summary>Options whose values are read exactly as the HTTP API reads them, whatever the locale.</summary>
internal static class Flags
{
    public static Option<double?> Number(string name, string value, string description, params string[] aliases) =>
        One(name, value, description, aliases, Surveillance.Number.Parse, Surveillance.Number.Fault);

    public static Option<int?> Whole(string name, string value, string description, params string[] aliases) =>
        One(name, value, description, aliases, Surveillance.Number.ParseWhole, Surveillance.Number.WholeFault);

    public static Option<DateTimeOffset?> Time(string name, string description) =>
        One(name, "time", description, [], UtcTime.Parse, _ => UtcTime.Fault);

    public static Option<T?> Word<T>(string name, string description, string? value = null)
        where T : struct, Enum =>
        One(
            name, value ?? string.Join('|', Words.All<T>()), description, [], text => Words.Parse<T>(text),
            _ => Words.Fault<T>());

    /// <summary>Repeated, or separated by commas. Empty when the flag is absent.</summary>
    public static Option<T[]> WordList<T>(string name, string value, string description)
        where T : struct, Enum => new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result => Array.ConvertAll(
                Surveillance.Number.Split(string.Join(' ', result.Tokens)),
                word => Words.Parse<T>(word) ?? Refuse<T>(result, name, Words.Fault<T>())),
        };

    public static Option<string?> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    /// <summary>Repeated for each value. Empty when the flag is absent.</summary>
    public static Option<string[]> Texts(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>One number or several, separated by spaces or commas. Empty when the flag is absent.</summary>
    public static Option<double[]> Numbers(string name, string value, string description, params string[] aliases) =>
        new(name, aliases)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
            CustomParser = result => Array.ConvertAll(
                Surveillance.Number.Split(string.Join(' ', result.Tokens)) is [_, ..] words ? words : [""],
                word => Surveillance.Number.Parse(word) ?? Refuse<double>(result, name, Surveillance.Number.Fault(word))),
        };

    /// <summary>The flag's value, if it was given. One outside the range is refused.</summary>
    public static T? InRange<T>(this ParseResult arguments, Option<T?> option, T least, T most)
        where T : struct, IComparable<T> =>
        arguments.GetValue(option) is { } value && (value.CompareTo(least) < 0 || value.CompareTo(most) > 0)
            ? throw Failure.Refused($"{option.Name}: Must be from {least} to {most}.")
            : arguments.GetValue(option);

    public static Option<T> Required<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    /// <summary>Reads a flag's one value, and refuses it with its <paramref name="fault"/> where it parses to null.</summary>
    private static Option<T?> One<T>(
        string name, string value, string description, string[] aliases, Func<string, T?> parse, Func<string, string> fault) =>
        new(name, aliases)
        {
            HelpName = value,
            Description = description,
            CustomParser = result => parse(result.Tokens[0].Value) ?? Refuse<T>(result, name, fault(result.Tokens[0].Value)),
        };

    private static T? Refuse<T>(ArgumentResult result, string name, string fault)
    {
        result.AddError($"{name}: {fault}");
        return default;
    }
}
