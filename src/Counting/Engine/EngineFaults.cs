using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace Sequential.Counting;

/// <summary>Turns DuckDB's errors into refusals. Most of its messages can quote a value, so they are not passed on.</summary>
internal static partial class EngineFaults
{
    public static bool IsOutOfRoom(DuckDBException fault) =>
        KindOf(fault) == "Out of Memory" || fault.Message.StartsWith("IO Error: Could not write", StringComparison.Ordinal);

    /// <summary>Whether it is in the statement itself, and so came before any row was read.</summary>
    public static bool IsOfStatement(DuckDBException fault) => KindOf(fault) is "Parser" or "Binder" or "Catalog" or "Permission";

    public static Refusal ToRefusal(DuckDBException fault, string step)
    {
        if (IsOutOfRoom(fault))
        {
            return Refusal.TooLarge(
                "", "The count ran out of room. Give it more --memory, or free the disk that --private is on.");
        }

        var cause = IsOfStatement(fault) ? fault.Message : $"DuckDB gave an error of the kind '{KindOf(fault)}'.";
        return Refusal.Invalid("", $"The count failed at the step '{step}'. {cause}");
    }

    // The exception's own ErrorType is not set for errors in preparing a statement.
    private static string KindOf(DuckDBException fault) => Kind().Match(fault.Message).Value;

    [GeneratedRegex("^[A-Za-z ]{1,30}?(?= Error:)")]
    private static partial Regex Kind();
}
