namespace Sequential.Protocols;

/// <summary>The keys under <c>design</c>, which are the columns of a studies file.</summary>
internal static class DesignKeys
{
    /// <summary>Counting reads the windows too, so they have one place, beside the design.</summary>
    private static readonly StudyOption[] Windows = [RegistrationOptions.RiskWindow, RegistrationOptions.ControlWindow];

    private static readonly StudyOption[] AlsoAtTop =
        [RegistrationOptions.Gate, RegistrationOptions.Cycle, RegistrationOptions.Deadline];

    private static readonly OrderedDictionary<Key, StudyOption> Options =
        new(StudyOptions.All.Select(option => KeyValuePair.Create(KeyOf(option), option)));

    public static IReadOnlyList<Key> All { get; } = [.. Options.Keys];

    /// <summary>Those that may also stand at the top of a protocol.</summary>
    public static IReadOnlyList<Key> OfCycle { get; } = [.. All.Where(key => AlsoAtTop.Contains(Options[key]))];

    public static IReadOnlyList<Setting> ReadOfProtocol(Section top)
    {
        var design = Read(top[Keys.Design]);
        var atTop = Read(top, OfCycle);
        foreach (var key in OfCycle.Where(key => design.Any(setting => setting.Option == Options[key])))
        {
            top[key]?.Refuse("It is given under design too. Keep one.");
        }

        return [.. atTop, .. design];
    }

    public static IReadOnlyList<Setting> Read(Value? design) => design is null ? [] : Read(design.AsSection(All), All);

    private static List<Setting> Read(Section section, IEnumerable<Key> keys) =>
        [.. keys.Select(key => section[key] is { } value ? Read(Options[key], value) : null).OfType<Setting>()];

    private static Setting? Read(StudyOption option, Value value)
    {
        if (Windows.Contains(option))
        {
            value.Refuse($"In a protocol, {option.Column} stands beside the design of its outcome, and not inside it.");
            return null;
        }

        if ((HasItems(option) ? ItemsOf(value) : value.AsText()) is not { } text)
        {
            return null;
        }

        if (option.Type.Parse(text) is not { } parsed)
        {
            value.Refuse(option.Type.Fault(text));
            return null;
        }

        return new(option, parsed, value.Place);
    }

    private static bool HasItems(StudyOption option) => option.Type.IsList || option.Type.Kind == ValueKind.Curve;

    /// <summary>A list or a mapping becomes what a cell of a studies file would hold. Null if a part was refused.</summary>
    private static string? ItemsOf(Value value)
    {
        var items = value.IsMapping
            ? value.AsEntries().Select(entry => entry.Value.AsText() is { } text ? $"{entry.Key}={text}" : null).ToList()
            : [.. value.AsList().Select(item => item.AsText())];
        return items.Contains(null) ? null : string.Join('\n', items);
    }

    private static Key KeyOf(StudyOption option)
    {
        var help = option.Default is null ? option.Description : $"{option.Description} Default: {option.Default}.";
        return new(option.Column, ShapeOf(option), help);
    }

    private static Shape ShapeOf(StudyOption option) => option.Type.Kind switch
    {
        ValueKind.Word => new Shape.OneWord(option.Type.Choices),
        ValueKind.Truth => Shape.Truth,
        ValueKind.Period => Shape.Date,
        ValueKind.Whole => Shape.WholeNumber,
        ValueKind.Number or ValueKind.Share => Shape.Number,
        _ when HasItems(option) =>
            new Shape.Either([Shape.Scalar, new Shape.ListOf(Shape.Scalar), new Shape.Named(Shape.Scalar)]),
        _ => Shape.Scalar,
    };
}
