using System.Text.Json;

namespace Sequential.Cli;

internal static class CalculatorCsv
{
    /// <summary>Each row starts with its design, under the columns of a studies file, so that it stands on its own.</summary>
    public static void Print<T>(
        IReadOnlyList<T> rows, Func<T, StudyDesign> design, params (string Name, Func<T, object?> Value)[] columns)
    {
        var names = new StudyDesign().Fields().Select(field => JsonNamingPolicy.SnakeCaseLower.ConvertName(field.Name));
        using var output = new StreamWriter(Console.OpenStandardOutput()) { NewLine = "\n" };
        output.WriteLine(Csv.Line([.. names, .. columns.Select(column => column.Name)]));
        foreach (var row in rows)
        {
            output.WriteLine(
                Csv.Line([.. design(row).Fields().Select(field => field.Value), .. columns.Select(column => column.Value(row))]));
        }
    }
}
