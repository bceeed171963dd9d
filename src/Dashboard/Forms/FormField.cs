namespace Sequential.Dashboard;

internal enum FieldKind
{
    Text,
    Lines,
    Choice,
    Tick,
    File,
    Files,
    Folder,
}

/// <summary>One field of a form. The same declaration draws it, reads it, restates it and names it in an error.</summary>
/// <param name="Name">What the browser sends it as. No other field of its page has this name.</param>
/// <param name="Label">What the user knows it as.</param>
/// <param name="Kind">How it is drawn.</param>
internal sealed record FormField(string Name, string Label, FieldKind Kind = FieldKind.Text)
{
    /// <summary>Shown under the field. An example is never shown inside it, where it would pass for a value.</summary>
    public string? Help { get; init; }

    /// <summary>What the field holds before anything is typed.</summary>
    public string? Initial { get; init; }

    public bool IsRequired { get; init; }

    public IReadOnlyList<(string Value, string Text)> Choices { get; init; } = [];

    /// <summary>What refusals call it besides: a JSON member, a column or a flag of the tool.</summary>
    public IReadOnlyList<string> OtherNames { get; init; } = [];

    public string Id => $"field-{Name}";

    public IEnumerable<string> Names => OtherNames.Prepend(Name);

    public static FormField Choice(string name, string label, params IEnumerable<(string Value, string Text)> choices) =>
        new(name, label, FieldKind.Choice) { Choices = [.. choices] };

    /// <summary>The values of an enum, after a choice of none if <paramref name="none"/> names one.</summary>
    public static FormField Choice<T>(string name, string label, string? none = null)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().Select(value => (value.Word(), Display.Label(value)));
        return Choice(name, label, none is null ? values : values.Prepend(("", none)));
    }

    /// <summary>Whether a problem lies in this field, as one of <c>design.limit</c> or <c>sites[2]</c> may.</summary>
    public bool Has(Problem problem)
    {
        if (problem is not { Line: null, Column: null, File: null })
        {
            return false;
        }

        var member = problem.Field.Split('[')[0].Split('.')[^1];
        return Names.Contains(member);
    }
}
