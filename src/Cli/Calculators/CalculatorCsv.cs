using System.Text.Json;

namespace Sequential.Cli;

internal static class CalculatorCsv
{
    /// <summary>Each row starts with its design, under the columns of a studies file, so that it stands on its own.</summary>
    /// <remarks>Later options follow the results, and only if they are used, so that no released column moves.</remarks>
    public static void Print<T>(
        IReadOnlyList<T> rows, Func<T, StudyDesign> design, params (string Name, Func<T, object?> Value)[] columns)
    {
        var later = new StudyDesign().Fields().Index().Skip(Designs.FirstFields)
            .Where(field => rows.Any(row => design(row).Fields()[field.Index].Value is not null)).Select(field => field.Index)
            .ToList();

        // So do results that only some designs have, whose names end in a question mark.
        columns = [.. columns.Where(column => !column.Name.EndsWith('?') || rows.Any(row => column.Value(row) is not null))];
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        var names =
            Array.ConvertAll(new StudyDesign().Fields(), field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name));
        Write(names, columns.Select(column => column.Name.TrimEnd('?')));
        foreach (var row in rows)
        {
            Write(Array.ConvertAll(design(row).Fields(), field => field.Value), columns.Select(column => column.Value(row)));
        }

        void Write(string?[] fields, IEnumerable<object?> results) =>
            output.WriteLine(Csv.Line([.. fields[..Designs.FirstFields], .. results, .. later.Select(index => fields[index])]));
    }
}
