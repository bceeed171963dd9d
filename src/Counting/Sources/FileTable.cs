using System.Text.RegularExpressions;
using DuckDB.NET.Data;

namespace Sequential.Counting;

/// <summary>A table in one file or several. Its parts may differ in format and in the order of their columns.</summary>
internal sealed partial class FileTable : SourceTable
{
    private readonly Workspace _workspace;
    private readonly List<FilePart> _parts;
    private readonly string _rows;

    public FileTable(TableShape shape, IEnumerable<string> paths, PartReader reader)
        : base(shape)
    {
        _workspace = reader.Workspace;
        _parts = [.. paths.Select(path => reader.Read(shape, path))];
        Columns = [.. shape.Columns.Where(_parts[0].Form.Columns.ContainsKey)];
        if (_parts.Find(part => !part.Form.Columns.Keys.ToHashSet().SetEquals(Columns)) is { } odd)
        {
            throw new CountRefusedException(odd.Name, $"It does not have the same columns as {_parts[0].Name}.");
        }

        var alike = _parts.GroupBy(part => (part.Form.Select(Columns, ""), part.Form.Schema));
        _rows = string.Join(" UNION ALL ", alike.Select((parts, index) => Select([.. parts], $"{shape.Name}_{index}")));
    }

    public override IReadOnlyCollection<ColumnShape> Columns { get; }

    public override void Survey() => Execute($"INSERT INTO found_values {SurveyOf(_rows)}");

    public override void Read(string statement)
    {
        var where = WhereWanted((column, _) => $"CAST({column.Sql} AS VARCHAR) IN (FROM {column.Wanted})");
        Execute($"WITH incoming AS (FROM ({_rows}) {where}) {statement}");
    }

    public override string Locate(ColumnShape column, string value)
    {
        foreach (var part in _parts)
        {
            var rows = Select([part], "part", $", {part.Form.RowNumber} AS row_in_file");
            if (_workspace.Values<long>($"SELECT min(row_in_file) FROM ({rows}) WHERE {HasValue(column)}", value) is [var row])
            {
                return FormattableString.Invariant($"{part.Name}, column {column.Headers[0]}, row {row}");
            }
        }

        return $"{Shape.Name}, column {column.Headers[0]}";
    }

    private string Select(IReadOnlyList<FilePart> parts, string variable, string more = "")
    {
        _workspace.Set(variable, parts.Select(part => Workspace.AsPattern(part.Path)).ToList());
        return parts[0].Form.Select(Columns, variable, more);
    }

    // DuckDB's own message quotes the row, so only its place is passed on.
    private void Execute(string sql)
    {
        try
        {
            _workspace.Execute(sql);
        }
        catch (DuckDBException fault) when (!EngineFaults.IsOutOfRoom(fault) && !EngineFaults.IsOfStatement(fault))
        {
            var part =
                _parts.Count == 1 ? _parts[0] : _parts.Find(one => fault.Message.Contains(one.Path, StringComparison.Ordinal));
            var line = LineOfFault().Match(fault.Message);
            var place = (part?.Name ?? Shape.Name) + (line.Success ? $", row {line.Groups[1]}" : "");
            throw new CountRefusedException(
                place,
                (part ?? _parts[0]).Form.Delimiter is null
                    ? "The Parquet file is damaged or cut short."
                    : "It cannot be read as CSV. Each row needs as many cells as the header, each quote must be closed, "
                        + "and the text must be UTF-8 with one kind of line ending.");
        }
    }

    [GeneratedRegex("CSV Error on Line: ([0-9]+)")]
    private static partial Regex LineOfFault();
}
