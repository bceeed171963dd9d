using System.Globalization;
using ParquetSharp;

namespace Sequential.Files;

/// <summary>Carries a fault of the whole file up to <see cref="TableReader{T}"/>, which answers with its refusal.</summary>
internal sealed class FileRefusedException(Refusal refusal) : Exception(refusal.ToString())
{
    public Refusal Refusal => refusal;

    public static FileRefusedException Invalid(string message, long? line = null) =>
        Invalid(new Problem("", message) { Line = line });

    public static FileRefusedException Invalid(params IReadOnlyList<Problem> problems) => new(Refusal.Invalid(problems));

    /// <summary>Runs a step of a library's parsing. On damaged input, parsers throw many types.</summary>
    /// <param name="kind">What the file should be, as in "a workbook".</param>
    /// <param name="step">The step.</param>
    public static T IfDamaged<T>(string kind, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception lack) when (IsLackOfMemory(lack))
        {
            throw TooLarge($"There is not enough memory to read the file. Split it, or if it is small, save it again.");
        }
        catch (Exception damage) when (damage is not (FileRefusedException or OperationCanceledException or TypeLoadException))
        {
            throw Invalid($"The file is damaged, cut short, or not {kind}. {FileFormat.Remedy}");
        }
    }

    public static FileRefusedException TooLarge(FormattableString message, long? line = null) =>
        new(new(RefusalKind.TooLarge, [new("", message.ToString(CultureInfo.InvariantCulture)) { Line = line }]));

    // Parquet's reader has memory of its own, and says only in words that it ran out.
    private static bool IsLackOfMemory(Exception fault) => fault is OutOfMemoryException
        || (fault is ParquetException && fault.Message.Replace(" ", "", StringComparison.Ordinal)
            .Contains("OutOfMemory", StringComparison.OrdinalIgnoreCase));

    public static FileRefusedException TooManyRows() =>
        TooLarge($"The file has more than {FileLimits.MaxRows:N0} rows. Split it into several files.");

    public static FileRefusedException RowTooLong(long? line) =>
        TooLarge($"A row is longer than {FileLimits.MaxRowLength:N0} characters, or a quote in it is never closed.", line);

    public static FileRefusedException CellTooLong(long? line) =>
        TooLarge($"A cell is longer than {FileLimits.MaxCellLength:N0} characters.", line);

    public static FileRefusedException TooManyColumns(long? line) =>
        TooLarge($"The file has more than {FileLimits.MaxColumns:N0} columns.", line);
}
