namespace Sequential.Surveillance;

/// <summary>Every option that a study can be registered with, and what is done with several at once.</summary>
public static class StudyOptions
{
    /// <summary>With <c>study</c>, these are the columns of a studies file.</summary>
    public static IReadOnlyList<StudyOption> All { get; } = [.. RegistrationOptions.All, .. DesignOptions.All];

    public static IReadOnlyList<StudyOption> Of(params OptionTopic[] topics) =>
        [.. All.Where(option => topics.Contains(option.Topic))];

    /// <summary>The option that has this name in JSON, in a file or on the command line, in any case.</summary>
    public static StudyOption? Find(string spelling)
    {
        var letters = spelling.Trim().Replace("_", "", StringComparison.Ordinal).Replace("-", "", StringComparison.Ordinal);
        return All.FirstOrDefault(option => option.Name.Equals(letters, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>Reads options from their texts, and names each that cannot be read.</summary>
    /// <param name="options">Those to look for.</param>
    /// <param name="textOf">An option's text, or null if it is left out.</param>
    public static Outcome<Registration> Read(IEnumerable<StudyOption> options, Func<StudyOption, string?> textOf)
    {
        var registration = new Registration();
        List<Problem> problems = [];
        foreach (var option in options)
        {
            if (textOf(option) is not { } text)
            {
                continue;
            }

            var read = option.Read(registration, text);
            problems.AddRange(read.Refusal?.Problems ?? []);
            registration = read.Value ?? registration;
        }

        return problems.Count > 0 ? Refusal.Invalid(problems) : registration;
    }

    /// <summary>Puts together options whose values have been read already.</summary>
    /// <param name="options">Those to look for.</param>
    /// <param name="valueOf">An option's value, or null if it is left out.</param>
    public static Registration Collect(IEnumerable<StudyOption> options, Func<StudyOption, object?> valueOf)
    {
        var registration = new Registration();
        foreach (var option in options)
        {
            if (valueOf(option) is { } value)
            {
                registration = option.WithValue(registration, value);
            }
        }

        return registration;
    }

    /// <summary>Each option as <paramref name="over"/> has it, or else as <paramref name="under"/> does.</summary>
    public static Registration Overlay(Registration under, Registration over) =>
        Collect(All, option => option.ValueIn(over) ?? option.ValueIn(under));

    /// <summary>Adds a topic's options that were given for all studies. One that a study gives otherwise is refused.</summary>
    public static Outcome<Registration> Join(string study, Registration own, Registration shared, OptionTopic topic)
    {
        foreach (var option in Of(topic))
        {
            if (option.TextIn(shared) is not { } text)
            {
                continue;
            }

            if (option.TextIn(own) is { } ownText && ownText != text)
            {
                return Refusal.Invalid(
                    option.Name, $"{Text.Quote(study)} is given {Text.Quote(ownText)} and {Text.Quote(text)}. Keep one.");
            }

            own = option.WithValue(own, option.ValueIn(shared));
        }

        return own;
    }
}
