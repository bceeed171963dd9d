namespace Sequential.Files;

/// <summary>A good row of a file.</summary>
/// <param name="Line">The line, or the sheet's row, on which a person would find it, from 1.</param>
/// <param name="Study">Null only when the file has no study column.</param>
/// <param name="Value">What the row says.</param>
public sealed record Row<T>(long Line, string? Study, T Value);

/// <summary>A whole file, checked.</summary>
/// <param name="Rows">The good rows, in file order.</param>
/// <param name="Problems">Why each other row was left out, in file order.</param>
/// <param name="Headers">The file's header for each field that it has, by the field's JSON name.</param>
public sealed record ParsedFile<T>(
    IReadOnlyList<Row<T>> Rows, IReadOnlyList<Problem> Problems, IReadOnlyDictionary<string, string> Headers);
