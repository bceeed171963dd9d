using System.Text.RegularExpressions;

namespace Sequential.Files;

/// <summary>Finds counts and person-time whose header says that they are in another unit than they would be read in.</summary>
internal static partial class ScaledHeaders
{
    private static readonly string[] Years = ["year", "years", "yrs", "py", "pys"];
    private static readonly string[] Days = ["day", "days"];
    private static readonly string[] OtherTimes = ["weeks", "months"];

    public static void Check<T>(RowSet<T> rows)
        where T : class
    {
        // Exposed is in the unit of the study's rates, whatever that is, and the size of an arm counts only in a ratio.
        var columns = rows.Layout.Columns.Values
            .Where(column => column.Field is { IsAddable: true, Name: not ("exposed" or "controlExposed") })
            .SelectMany(column => column.Parts.DefaultIfEmpty(column));
        foreach (var column in columns)
        {
            if (Fault(column) is { } fault)
            {
                rows.RefuseFile(DataCheck.Columns, new(column.Field.Name, fault) { Column = column.Header });
            }
        }
    }

    private static string? Fault(Column column)
    {
        if (Scale().Match(column.Header) is { Success: true } scale)
        {
            return $"The header says {Text.Quote(scale.Value.Trim())}, but {column.Field.Header} is read as it stands. "
                + "Give the plain amounts.";
        }

        var words = Vocabulary.WordsOf(column.Header);
        var isOtherTime = column.Field.Name switch
        {
            "personDays" => !words.Overlaps(Days) && words.Overlaps([.. Years, .. OtherTimes]),
            "personYears" => !words.Overlaps(Years) && words.Overlaps([.. Days, .. OtherTimes]),
            _ => false,
        };
        return isOtherTime && words.Overlaps(["person", "patient", "py", "pys"])
            ? $"The header names another unit of time than {column.Field.Header}."
            : null;
    }

    [GeneratedRegex(
        @"(?<![a-z])(thousands?|millions?|(per|x|×|in)[ _]?1(0{2,}|0*[, .]000|0*k))(?![a-z0-9])"
        + @"|(?<=[('’ _]|[( _]1,?)000s?(?=\)|\z)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Scale();
}
