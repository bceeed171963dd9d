namespace Sequential.Protocols;

/// <summary>
/// The records that stand for a product or an outcome. Codes are as they were written, with their dots and stars.
/// </summary>
/// <param name="Codes">The codes that match.</param>
/// <param name="Except">The codes that do not, although <paramref name="Codes"/> would take them.</param>
/// <param name="Concepts">OMOP concepts, which match with their descendants.</param>
public sealed record CodeSet(CodeList Codes, CodeList Except, IReadOnlyList<long> Concepts)
{
    public static CodeSet Empty { get; } = new(CodeList.Empty, CodeList.Empty, []);

    public bool IsEmpty => Codes is { Listed: [], Files: [] } && Concepts.Count == 0;
}

/// <summary>Codes, and the files that hold more. <see cref="CodeFiles"/> moves the files' codes into the list.</summary>
public sealed record CodeList(IReadOnlyList<Code> Listed, IReadOnlyList<CodeFile> Files)
{
    public static CodeList Empty { get; } = new([], []);
}

/// <summary>A code of one system, or of any if that is null.</summary>
public sealed record Code(string? System, string Value);

public sealed record CodeFile(string? System, string Path, Place Place);
