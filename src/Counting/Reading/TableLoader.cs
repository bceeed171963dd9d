using static System.FormattableString;

namespace Sequential.Counting;

/// <summary>Checks a site's tables, and copies their wanted rows into the schema <c>site</c> with proper types.</summary>
internal sealed class TableLoader(Workspace workspace, DateOrder? dateOrder)
{
    /// <summary>Between a person's traits, which are one value. No name can hold it.</summary>
    public const char TraitSeparator = '\u001F';

    /// <summary>Records that stop more days than this before the last day that should be complete get a warning.</summary>
    private const int StaleAfterDays = 7;

    /// <summary>Makes the table, empty, so that the SQL is the same whether or not the site has it.</summary>
    public void Create(TableShape shape)
    {
        var columns =
            shape.Columns.Where(column => column.Kind != ColumnKind.Trait).Select(column => $"{column.Sql} {TypeOf(column)}");
        workspace.Execute(
            $"CREATE TABLE site.\"{shape.Name}\" ({string.Join(", ", columns)}{(shape.IsOfPeople ? ", traits VARCHAR" : "")})");
    }

    /// <summary>Checks every row's dates and numbers, and notes its distinct codes.</summary>
    /// <returns>Its number of rows.</returns>
    public long Survey(SourceTable table)
    {
        table.Survey();
        new DateColumns(table, dateOrder, workspace).Read();
        foreach (var column in table.Columns.Where(column => column.Kind is ColumnKind.Whole or ColumnKind.Concept))
        {
            CheckNumbers(table, column);
        }

        var rows = workspace.Values<long>(
            """SELECT records FROM found_values WHERE source = $1 AND "column" IS NULL""", table.Shape.Name)[0];
        if (rows > 0 && table.Shape.RunsUntil is { } until)
        {
            WarnIfStale(table.Shape, until);
        }

        return rows;
    }

    public void Load(SourceTable table)
    {
        var shape = table.Shape;
        var lookedUp = table.Columns.Where(column => column.IsDate && !IsReadByCast(shape, column)).ToList();
        var values = shape.Columns.Where(column => column.Kind != ColumnKind.Trait).Select(ValueIn).ToList();
        if (shape.IsOfPeople)
        {
            var traits = table.Columns.Where(column => column.Kind == ColumnKind.Trait).Select(ValueOf).DefaultIfEmpty("''");
            values.Add(string.Join(Invariant($" || chr({(int)TraitSeparator}) || "), traits));
        }

        var days = lookedUp.Select(column =>
            $"""
            LEFT JOIN (SELECT value, day FROM found_dates WHERE source = '{shape.Name}' AND "column" = '{column.Name}')
                AS {DaysOf(column)} ON {DaysOf(column)}.value = {TextOf(column)}
            """);
        table.Read(
            $"INSERT INTO site.\"{shape.Name}\" SELECT {string.Join(", ", values)} FROM incoming {string.Join(' ', days)}");

        string ValueIn(ColumnShape column)
        {
            if (lookedUp.Contains(column))
            {
                return $"{DaysOf(column)}.day";
            }

            return table.Columns.Contains(column) ? ValueOf(column) : BlankOf(column);
        }
    }

    private static string TypeOf(ColumnShape column) => column.Kind switch
    {
        ColumnKind.Date or ColumnKind.BirthDate => "DATE",
        ColumnKind.Whole or ColumnKind.Concept or ColumnKind.Reference => "BIGINT",
        _ => "VARCHAR",
    };

    private static string TextOf(ColumnShape column) => $"CAST(incoming.{column.Sql} AS VARCHAR)";

    private static string DaysOf(ColumnShape column) => $"{column.Name}_days";

    private static string BlankOf(ColumnShape column) => TypeOf(column) == "VARCHAR" ? "''" : "NULL";

    private static string ValueOf(ColumnShape column) => column.Kind switch
    {
        ColumnKind.Date or ColumnKind.BirthDate => $"try_cast(incoming.{column.Sql} AS DATE)",
        ColumnKind.Whole or ColumnKind.Concept or ColumnKind.Reference => $"whole_number({TextOf(column)})",
        ColumnKind.Code => $"coalesce({TextOf(column)}, '')",
        _ => $"trimmed({TextOf(column)})",
    };

    /// <summary>Whether a cast gives each value's day, as it mostly does. It is much quicker than looking them up.</summary>
    private bool IsReadByCast(TableShape shape, ColumnShape column) => workspace.Values<bool>(
        """
        SELECT bool_and(day IS NOT DISTINCT FROM try_cast(value AS DATE))
        FROM found_dates WHERE source = $1 AND "column" = $2
        """,
        shape.Name,
        column.Name) is [true];

    private void CheckNumbers(SourceTable table, ColumnShape column)
    {
        var wrong = workspace.Values<string>(
            """
            SELECT coalesce(value, '') FROM found_values
            WHERE source = $1 AND "column" = $2
                AND CASE WHEN is_missing(value) THEN NOT $3 ELSE NOT coalesce(whole_number(value) BETWEEN $4 AND $5, false) END
            ORDER BY 1 LIMIT 1
            """,
            table.Shape.Name, column.Name, column.MayBeBlank, column.Least, column.Most);
        if (wrong is not [var value])
        {
            return;
        }

        var range = column.Most == int.MaxValue ? "that is not negative" : Invariant($"from {column.Least} to {column.Most}");
        var remedy = column.IsRequired ? "" : $" To do without the column, give --column {table.Shape.Name}.{column.Headers[0]}=";
        throw new CountRefusedException(table.Locate(column, value), $"It must be a whole number {range}.{remedy}");
    }

    private void WarnIfStale(TableShape shape, DateOnly until)
    {
        var last = workspace.Values<DateOnly>(
            "SELECT max(day) FROM found_dates WHERE source = $1 AND day <= getvariable('extracted_at')", shape.Name);
        if (last is not [var day])
        {
            workspace.Warn($"{shape.Name}: Every record is after --extracted-at.");
        }
        else if (until.DayNumber - day.DayNumber > StaleAfterDays)
        {
            workspace.Warn(
                Invariant($"{shape.Name}: The records stop {until.DayNumber - day.DayNumber:N0} days before {until:O}. ")
                + "If later ones are missing, the counts are too low. Check --extracted-at.");
        }
    }
}
