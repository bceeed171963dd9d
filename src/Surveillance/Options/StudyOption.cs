using System.Text.Json;

namespace Sequential.Surveillance;

/// <summary>One row of the table of options. Flags, columns, query parameters, forms and protocols are made from it.</summary>
public abstract class StudyOption(string name, OptionType type)
{
    /// <summary>Its name in JSON, queries and forms, such as <c>minEvents</c>.</summary>
    public string Name => name;

    /// <summary>Its name in studies files and protocols, such as <c>min_events</c>.</summary>
    public string Column => field ??= JsonNamingPolicy.SnakeCaseLower.ConvertName(name);

    /// <summary>Its name on the command line, such as <c>--min-events</c>.</summary>
    public string Flag => $"--{Column.Replace('_', '-')}";

    public string? ShortFlag { get; init; }

    public OptionType Type => type;

    public required OptionTopic Topic { get; init; }

    /// <summary>A few words that name it in a form.</summary>
    public required string Label { get; init; }

    /// <summary>A sentence that says what it means.</summary>
    public required string Help { get; init; }

    /// <summary>What stands for its value in a command's help. Without one, help lists its choices.</summary>
    public string? ValueName { get; init; }

    /// <summary>What holds when it is left out: a value as it would be typed, or else a word for it.</summary>
    public string? Default { get; init; }

    /// <summary>A value as it would be typed, where its form is not obvious.</summary>
    public string? Example { get; init; }

    /// <summary>Whether a header that nearly spells it is refused. Not so where users' own columns are often that near.</summary>
    public bool IsGuarded { get; init; } = true;

    /// <summary>Other headers that probably mean it, in lower case without separators. A file that has one is asked.</summary>
    public IReadOnlyList<string> Synonyms { get; init; } = [];

    /// <summary>Its help with its example.</summary>
    public string Description => Example is null ? Help : $"{Help} For example, \"{Example}\".";

    /// <summary>Null if it is left out.</summary>
    public abstract object? ValueIn(Registration registration);

    /// <param name="registration">What is given so far.</param>
    /// <param name="value">What <see cref="OptionType.Parse"/> or <see cref="ValueIn"/> gave, or null to leave it out.</param>
    public abstract Registration WithValue(Registration registration, object? value);

    public string? TextIn(Registration registration) => ValueIn(registration) is { } value ? Type.Write(value) : null;

    /// <summary>Sets it from text. Whether the value suits the other options is checked at registration.</summary>
    public Outcome<Registration> Read(Registration registration, string text) =>
        Type.Parse(text) is { } value ? WithValue(registration, value) : Refusal.Invalid(Name, Type.Fault(text));

    public override string ToString() => Name;
}

/// <summary>An option that is a member of <see cref="Registration"/>.</summary>
internal sealed class RegistrationOption<T>(
    string name, OptionType<T> type, Func<Registration, T> get, Func<Registration, T, Registration> set) : StudyOption(name, type)
{
    public override object? ValueIn(Registration registration) => get(registration);

    public override Registration WithValue(Registration registration, object? value) => set(registration, (T)value!);
}

/// <summary>An option that is a member of <see cref="StudyDesign"/>.</summary>
internal sealed class DesignOption<T>(
    string name, OptionType<T> type, Func<StudyDesign, T> get, Func<StudyDesign, T, StudyDesign> set) : StudyOption(name, type)
{
    public override object? ValueIn(Registration registration) => registration.Design is { } design ? get(design) : null;

    public override Registration WithValue(Registration registration, object? value) =>
        registration with { Design = set(registration.Design ?? new(), (T)value!) };
}
