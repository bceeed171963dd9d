namespace Sequential.Files;

/// <summary>What no two rows of one extraction may share, except binomial ones with different ratios.</summary>
internal readonly record struct RowKey(Name? Study, Name? Site = null, Name? Stratum = null, string? Period = null);

/// <summary>Gathers a table's rows, good and bad, with their problems and the columns that no field uses.</summary>
internal sealed class RowSet<T>(Layout layout, ReadOptions options)
    where T : class
{
    private readonly List<Column> _unread = [];

    public Layout Layout => layout;

    public ReadOptions Options => options;

    /// <summary>In file order. A row's index here is its index in each spare column. Only reports are packed.</summary>
    public KeyedRows<T> Rows { get; } = new(new PackedReports() as RowValues<T> ?? new());

    /// <summary>A first column without a header is the row numbers of R or pandas.</summary>
    public SpareColumn[] Spare { get; } =
    [
        .. Enumerable.Range(0, layout.Headers.Count).Except(layout.UsedCells)
            .Where(cell => cell > 0 || layout.Headers[0].Length > 0)
            .Select(cell => new SpareColumn(cell, layout.Headers[cell])),
    ];

    public Filters Filters { get; } = new(layout, options.Where);

    public Concerns Concerns { get; } = new(options.Allow);

    public List<long> NoteLines { get; } = [];

    /// <summary>What those lines say.</summary>
    public List<string> Footnotes { get; } = [];

    /// <summary>What the user should know of how the file was read.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The rows that are the sums of others. Nothing is lost by leaving them out.</summary>
    public HashSet<long> TotalLines { get; } = [];

    public List<Problem> Problems => Concerns.Problems;

    public bool IsOverLimit => Problems.Count > FileLimits.MaxProblems;

    public void Add(TableRow cells, KeyedRow<T> row, List<Problem> problems)
    {
        if (IsOverLimit)
        {
            return;
        }

        Problems.AddRange(problems);
        Rows.Add(row with { Line = (int)cells.Line, Value = problems.Count == 0 ? row.Value : null }, cells.Length);
        options.Memory?.Hold(Rows.Bytes + ((long)SpareColumn.BytesPerRow * Spare.Length * Rows.Count));
        foreach (var column in Spare)
        {
            column.Add(cells);
        }
    }

    /// <summary>Lists a field's column as not used, if no row took a value from it.</summary>
    public void NoteIfUnread(Field field, Func<T, decimal?> value)
    {
        if (layout.Columns.TryGetValue(field, out var column)
            && Rows.TrueForAll(row => row.Value is { } read && value(read) is null))
        {
            _unread.Add(column);
        }
    }

    /// <summary>Refuses the whole file, even for a user who would skip bad rows, unless the check is overruled.</summary>
    public void RefuseFile(DataCheck check, Problem problem)
    {
        if (Concerns.Runs(check))
        {
            throw FileRefusedException.Invalid(Concerns.Overrulable(check, problem));
        }
    }

    public Outcome<ParsedFile<T>> ToFile()
    {
        List<Problem> problems = [.. Problems.OrderBy(problem => problem.Line)];
        if (IsOverLimit)
        {
            var summary = FormattableString.Invariant($"The file has more than {FileLimits.MaxProblems:N0} problems.");
            return Refusal.Invalid([new("", summary), .. problems.Take(FileLimits.MaxProblems)]);
        }

        if (Rows.Count == 0)
        {
            return Refusal.Invalid("", "The file has a header, but no rows below it.");
        }

        if (options.Memory?.Keep(Rows.Bytes) is { } tooLarge)
        {
            return tooLarge;
        }

        var badLines = problems.Select(problem => problem.Line).ToHashSet();
        var unused = Spare.Where(column => !Filters.Cells.Contains(column.Cell)
            && (layout.Headers[column.Cell].Length > 0 || column.Values.Count > 0));
        return new ParsedFile<T>(
            new GoodRows<T>(Rows, [.. Enumerable.Range(0, Rows.Count).Where(index => !badLines.Contains(Rows[index].Line))]),
            problems,
            layout.Columns.Values.Except(_unread).ToDictionary(column => column.Field.Name, column => column.Header))
        {
            Warnings = Concerns.Warnings,
            PassedOver = new(
                [.. unused.Select(column => column.Header), .. _unread.Select(column => column.Header)],
                Filters.LeftOut, NoteLines)
            {
                Notes = Notes,
            },
            LeftOut = badLines.Count == 0 ? [] :
            [
                .. from row in Rows
                   where badLines.Contains(row.Line) && !TotalLines.Contains(row.Line)
                   select new LeftOutRow(row.Line, row.Key?.Study?.Spelling, row.Key?.Period),
            ],
        };
    }
}
