namespace Sequential.Counting;

/// <summary>The tables of a layout that a site has, and the findings of chart review, which are read in the same way.</summary>
internal sealed class SiteTables
{
    private static readonly ColumnShape[] ReviewColumns =
    [
        new("person", ColumnKind.Id),
        new("outcome", ColumnKind.Text),
        new("date", ColumnKind.Date),
        new("review", ColumnKind.Text),
    ];

    private static readonly TableShape GivenReviews = new("reviews", Need.Optional, ReviewColumns);
    private static readonly TableShape EarlierReviews = new("earlier_reviews", Need.Optional, ReviewColumns);

    private readonly Workspace _workspace;
    private readonly TableLoader _loader;
    private readonly List<SourceTable> _tables = [];
    private readonly List<SourceTable> _lists = [];

    public SiteTables(Layout layout, PatientSource source, CountRequest request, Workspace workspace)
    {
        _workspace = workspace;
        _loader = new(workspace, request.DateOrder);
        var headers = new HeaderMap(layout.Tables, request.Columns);
        RefuseMissing(layout, source);
        foreach (var shape in layout.Tables)
        {
            _loader.Create(shape);
            if (shape.Need != Need.None && source.Has(shape))
            {
                _tables.Add(source.Open(shape, headers, workspace));
            }
            else if (shape.Need == Need.Expected)
            {
                workspace.Warn($"There is no table {shape.Name}, so it is taken as empty.");
            }
        }
    }

    public IReadOnlyList<SourceTable> Tables => _tables;

    public bool Has(string table) => _tables.Exists(one => one.Shape.Name == table);

    public bool HasColumn(string name) => _tables.Exists(table => table.Columns.Any(column => column.Name == name));

    public void Survey(SourceTable table)
    {
        var rows = _loader.Survey(table);
        _workspace.Append("attrition", [["tables", $"rows in {table.Shape.Name}", rows]]);
        if (rows == 0)
        {
            _workspace.Warn($"{table.Shape.Name}: The table is empty.");
        }
    }

    public void Load(SourceTable table) => _loader.Load(table);

    /// <summary>Reads the list that was given, and those that an earlier run left in the private folder.</summary>
    public void LoadReviews(string? given, PrivateFolder folder, CancellationToken cancellation)
    {
        var reader = new PartReader(new([], []), _workspace, folder.Scratch, cancellation);
        LoadList(GivenReviews, given is null ? [] : [Path.GetFullPath(given)]);
        LoadList(EarlierReviews, folder.EarlierLists);
        _workspace.Run("findings");
        RefuseFaultyRows();

        void LoadList(TableShape shape, IReadOnlyList<string> files)
        {
            _loader.Create(shape);
            if (files.Count > 0)
            {
                var list = new FileTable(shape, files, reader);
                _lists.Add(list);
                _loader.Survey(list);
                _loader.Load(list);
            }
        }
    }

    /// <summary>Refuses the count if a step has noted a row that cannot be repaired.</summary>
    public void RefuseFaultyRows()
    {
        var first = _workspace.Rows("FROM faulty_rows ORDER BY ALL LIMIT 1");
        if (first is not [[string source, string name, string value, string fault]])
        {
            return;
        }

        var table = _tables.Concat(_lists).First(one => one.Shape.Name == source);
        throw new CountRefusedException(table.Locate(table.Columns.First(column => column.Name == name), value), fault);
    }

    private static void RefuseMissing(Layout layout, PatientSource source)
    {
        var missing = layout.Tables.Where(shape => shape.Need == Need.Required && !source.Has(shape))
            .Select(shape => shape.Name).ToList();
        var forDoses = layout.Tables.Where(shape => shape.Need == Need.OneForDoses).ToList();
        if (forDoses.Count > 0 && !forDoses.Exists(source.Has))
        {
            missing.Add(string.Join(" or ", forDoses.Select(shape => shape.Name)));
        }

        if (missing.Count > 0)
        {
            throw new CountRefusedException(
                "--data", $"These tables are {layout.Title}, of which this protocol also needs: {string.Join(", ", missing)}.");
        }
    }
}
