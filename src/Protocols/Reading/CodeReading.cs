namespace Sequential.Protocols;

/// <summary>Reads the codes of a product, an outcome or a baseline.</summary>
internal static class CodeReading
{
    private const int LongestCode = 100;

    public static CodeSet Read(Section section)
    {
        var concepts = section[Keys.Concepts]?.AsList().Select(concept => concept.AsWholeNumber(1, int.MaxValue)).OfType<long>();
        return new(ReadList(section[Keys.Codes]), ReadList(section[Keys.Except]), [.. concepts ?? []]);
    }

    /// <summary>Says what is wrong with a code, or null if nothing is.</summary>
    public static string? Fault(string code)
    {
        var stem = code.TrimEnd('*');
        if (!stem.Any(char.IsLetterOrDigit))
        {
            return $"{Text.Quote(code)} is not a code. It needs a letter or a digit.";
        }

        return stem.Contains('*')
            ? $"{Text.Quote(code)} has a * inside it. Only a code's end can be a *."
            : Text.Fault(code, LongestCode);
    }

    private static CodeList ReadList(Value? value)
    {
        if (value is null)
        {
            return CodeList.Empty;
        }

        if (!value.IsMapping || value.AsEntries().Any(entry => entry.Key == Keys.File.Name))
        {
            return ReadSystem(null, value);
        }

        var systems = value.AsEntries().Select(entry => ReadSystem(entry.Key, entry.Value)).ToList();
        return new([.. systems.SelectMany(system => system.Listed)], [.. systems.SelectMany(system => system.Files)]);
    }

    private static CodeList ReadSystem(string? system, Value value)
    {
        if (value.IsMapping)
        {
            var file = value.AsSection([Keys.File])[Keys.File];
            return file?.AsText() is { } path ? new([], [new(system, path, file.Place)]) : CodeList.Empty;
        }

        List<Code> codes = [];
        foreach (var item in value.AsList())
        {
            if (item.AsText() is not { } code)
            {
                continue;
            }

            if (Fault(code) is { } fault)
            {
                item.Refuse(fault);
            }

            codes.Add(new(system, code));
        }

        return new(codes, []);
    }
}
