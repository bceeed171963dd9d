namespace Sequential.Counting;

/// <summary>A site's tables, in a folder or in a database.</summary>
internal abstract class PatientSource : IDisposable
{
    /// <summary>The files that the engine must be allowed to read.</summary>
    public virtual IEnumerable<string> FilesOf(TableShape shape) => [];

    public static PatientSource Open(PatientData data, string scratch, CancellationToken cancellation) => data switch
    {
        PatientDatabase database => new PostgresSource(database, cancellation),
        PatientFolder folder => new FolderSource(folder.Path, scratch, cancellation),
        _ => throw new ArgumentOutOfRangeException(nameof(data)),
    };

    public abstract bool Has(TableShape shape);

    public abstract SourceTable Open(TableShape shape, HeaderMap headers, Workspace workspace);

    public virtual void Dispose()
    {
    }
}

/// <summary>
/// One table of a site. It is read twice: for its distinct dates and codes, and then for the rows that are wanted.
/// </summary>
internal abstract class SourceTable(TableShape shape)
{
    public TableShape Shape => shape;

    /// <summary>The columns of its shape that it has.</summary>
    public abstract IReadOnlyCollection<ColumnShape> Columns { get; }

    /// <summary>Adds its distinct values, and its number of rows, to <c>found_values</c>.</summary>
    public abstract void Survey();

    /// <summary>Runs a statement that reads the wanted rows from <c>incoming</c>.</summary>
    public abstract void Read(string statement);

    /// <summary>The first row that has this value, as a place for a message.</summary>
    public abstract string Locate(ColumnShape column, string value);

    /// <summary>A query for <see cref="Survey"/>, which DuckDB and PostgreSQL both take.</summary>
    protected string SurveyOf(string rows)
    {
        var surveyed = Columns.Where(column => column.IsSurveyed).ToList();
        var sets = surveyed.Select(column => $"({column.Sql})").Append("()");
        return $"""
            SELECT
                '{Shape.Name}',
                {OfGroup(column => $"'{column.Name}'")},
                {OfGroup(column => $"'{column.Kind.Word()}'")},
                {OfGroup(column => $"CAST({column.Sql} AS VARCHAR)")},
                count(*)
            FROM ({rows}) AS surveyed
            GROUP BY GROUPING SETS ({string.Join(", ", sets)})
            """;

        string OfGroup(Func<ColumnShape, string> value)
        {
            var cases = surveyed.Select(column => $"WHEN grouping({column.Sql}) = 0 THEN {value(column)}");
            return surveyed.Count == 0 ? "CAST(NULL AS VARCHAR)" : $"CASE {string.Join(' ', cases)} END";
        }
    }

    /// <summary>A condition for <see cref="Locate"/>, whose parameter is the value.</summary>
    protected static string HasValue(ColumnShape column) => $"trim(coalesce(CAST({column.Sql} AS VARCHAR), '')) = trim($1)";

    /// <summary>Keeps the rows in which some column has a wanted value, or all rows if no column has such a list.</summary>
    protected string WhereWanted(Func<ColumnShape, int, string> isWanted)
    {
        var conditions = Columns.Where(column => column.Wanted is not null).Select(isWanted).ToList();
        if (conditions.Count > 0)
        {
            return $"WHERE {string.Join(" OR ", conditions)}";
        }

        return Shape.Columns.Any(column => column.Wanted is not null) ? "WHERE false" : "";
    }
}
