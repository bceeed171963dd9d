using System.Text.Json.Serialization;

namespace Sequential.Files;

/// <summary>A good row of a file.</summary>
/// <param name="Line">The line, or the sheet's row, on which a person would find it, from 1.</param>
/// <param name="Study">Null only when the file has no study column.</param>
/// <param name="Value">What the row says.</param>
public sealed record Row<T>(long Line, string? Study, T Value);

/// <summary>A row that may hold data but is not used. What could not be read is null.</summary>
internal sealed record LeftOutRow(long Line, string? Study, string? Period);

/// <summary>A whole file, checked.</summary>
/// <param name="Rows">The good rows, in file order.</param>
/// <param name="Problems">Why each other row was left out, in file order.</param>
/// <param name="Headers">The file's header for each field that it has, by the field's JSON name.</param>
public sealed record ParsedFile<T>(
    IReadOnlyList<Row<T>> Rows, IReadOnlyList<Problem> Problems, IReadOnlyDictionary<string, string> Headers)
{
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    public PassedOver PassedOver { get; init; } = PassedOver.Nothing;

    internal IReadOnlyList<LeftOutRow> LeftOut { get; init; } = [];
}

/// <summary>What a file holds besides the data that were read.</summary>
/// <param name="Columns">The headers of the columns that were not used.</param>
/// <param name="FilteredRows">How many rows the filters left out.</param>
/// <param name="NoteLines">The lines under the table that were taken as notes.</param>
public sealed record PassedOver(IReadOnlyList<string> Columns, int FilteredRows, IReadOnlyList<long> NoteLines)
{
    public static PassedOver Nothing { get; } = new([], 0, []);

    /// <summary>The rows for which a protocol has no study. Absent if there are none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RowsWithoutStudy? WithoutStudy { get; init; }

    /// <summary>Anything else that was left out or assumed, in sentences.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A sentence for each kind of thing that there is.</summary>
    public IEnumerable<string> InWords()
    {
        if (Columns.Count > 0)
        {
            yield return $"Columns not used: {string.Join(", ", Columns.Select(Text.Quote))}.";
        }

        if (FilteredRows > 0)
        {
            yield return $"The filters left out {Wording.Count(FilteredRows, "row")}.";
        }

        if (NoteLines.Count > 0)
        {
            yield return $"From line {NoteLines[0]} on, the file holds notes, which were passed over.";
        }

        if (WithoutStudy is var (rows, studies))
        {
            yield return $"Left out {Wording.Count(rows, "row")}, as the protocol has no {Listing.Of(studies)}.";
        }

        foreach (var note in Notes)
        {
            yield return note;
        }
    }
}

/// <summary>Rows of a protocol's products and outcomes, but of a dose, a pair or a comparator that it does not study.</summary>
/// <param name="Rows">How many there are.</param>
/// <param name="Studies">The names that their studies would have.</param>
public sealed record RowsWithoutStudy(int Rows, IReadOnlyList<string> Studies);
