namespace Sequential.Files;

/// <summary>Finds formulas whose saved value is the 0 that a script writes in place of calculating them.</summary>
internal static class Formulas
{
    public static void Check<T>(RowSet<T> rows)
        where T : class
    {
        if (rows.Layout.Table is not SheetTable { Formulas: var formulas }
            || rows.Layout.Columns.Values.FirstOrDefault(column =>
                column.Cells.Any(formulas.FirstZeros.ContainsKey)) is not { } column)
        {
            return;
        }

        var line = formulas.FirstZeros[column.Cells.First(formulas.FirstZeros.ContainsKey)];
        const string Remedy = "Open the file in a spreadsheet, calculate it and save it.";
        if (formulas is { AwaitCalculation: true, AllZero: true })
        {
            rows.RefuseFile(DataCheck.Formulas, At($"The formulas were never calculated, and each is saved as 0. {Remedy}"));
        }
        else if (formulas.AwaitCalculation || formulas is { AllZero: true, Count: > 2 })
        {
            rows.Concerns.Warn(
                DataCheck.Formulas, At($"This formula is saved as 0, and may never have been calculated. {Remedy}"));
        }

        Problem At(string message) => rows.Layout.At(column.Field.Name, line, message);
    }
}
