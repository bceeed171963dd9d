namespace Sequential.Dashboard;

/// <summary>Makes the fields of a form from the table of options, and reads them back.</summary>
internal static class OptionFields
{
    public static FormField Of(StudyOption option)
    {
        var field = new FormField(option.Name, option.Label) { Help = HelpOf(option), OtherNames = [option.Column, option.Flag] };
        return option.Type.Kind switch
        {
            ValueKind.Word => field with
            {
                Kind = FieldKind.Choice,
                Choices = [("", "Default"), .. option.Type.Choices.Select(word => (word, Display.Label(word)))],
            },
            ValueKind.Truth => field with { Kind = FieldKind.Tick, Help = option.Help },
            ValueKind.Names => field with { Kind = FieldKind.Lines, Help = $"{option.Help} {NameList.Help}" },
            ValueKind.Rates => field with { Kind = FieldKind.Lines },
            _ => field,
        };
    }

    public static Outcome<Registration> Read(PageRequest request, IEnumerable<StudyOption> options) => StudyOptions.Read(
        options,
        option => request.Typed(option.Name) is { } text && option.Type.Kind == ValueKind.Names
            ? string.Join('\n', NameList.Parse(text))
            : request.Typed(option.Name));

    private static string HelpOf(StudyOption option) =>
        option.Default is null ? option.Description : $"{option.Description} Default: {option.Default}.";
}
