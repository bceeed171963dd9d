namespace Sequential.Files;

/// <summary>What no two rows of a file may share.</summary>
internal readonly record struct RowKey(Name? Study, Name? Site = null, Name? Stratum = null, string? Period = null);

/// <summary>A row as it was read. The key is null if a part of it is bad. The value counts only if nothing is.</summary>
internal readonly record struct KeyedRow<T>(RowKey? Key, T Value);

/// <summary>Gathers good rows and problems. Rows that share a key are all left out, since any may be the right one.</summary>
internal sealed class RowSet<T>(Layout layout, Field keyField)
{
    private readonly List<Row<T>> _rows = [];
    private readonly List<Problem> _problems = [];
    private readonly Dictionary<RowKey, int> _firstLines = [];
    private readonly HashSet<long> _repeatedLines = [];

    public bool IsOverLimit => _problems.Count > FileLimits.MaxProblems;

    public void Add(long line, KeyedRow<T>? row, List<Problem> problems)
    {
        if (IsOverLimit)
        {
            return;
        }

        _problems.AddRange(problems);
        if (row is not ({ } key, var value))
        {
            return;
        }

        if (!_firstLines.TryAdd(key, (int)line))
        {
            var first = _firstLines[key];
            var repeat = new Problem(keyField.Name, $"Lines {first} and {line} both give {Describe(key)}. Keep one.")
            {
                Line = line,
                Column = layout.Columns[keyField].Header,
            };
            _problems.AddRange(_repeatedLines.Add(first) ? [repeat with { Line = first }, repeat] : [repeat]);
        }
        else if (problems.Count == 0)
        {
            _rows.Add(new(line, key.Study?.Spelling, value));
        }
    }

    public Outcome<ParsedFile<T>> ToFile()
    {
        _problems.AddRange(TotalRows.Find(_firstLines, layout).Take(FileLimits.MaxProblems + 1));
        List<Problem> problems = [.. _problems.OrderBy(problem => problem.Line)];
        if (IsOverLimit)
        {
            var summary = FormattableString.Invariant($"The file has more than {FileLimits.MaxProblems:N0} problems.");
            return Refusal.Invalid([new("", summary), .. problems.Take(FileLimits.MaxProblems)]);
        }

        var badLines = problems.Select(problem => problem.Line).ToHashSet();
        _rows.RemoveAll(row => badLines.Contains(row.Line));
        var headers = layout.Columns.Values.ToDictionary(column => column.Field.Name, column => column.Header);
        return _rows.Count + problems.Count == 0
            ? Refusal.Invalid("", "The file has a header, but no rows below it.")
            : new ParsedFile<T>(_rows, problems, headers);
    }

    private static string Describe(RowKey key)
    {
        (string Label, object? Value)[] parts =
            [("study", key.Study), ("site", key.Site), ("stratum", key.Stratum), ("period", key.Period)];
        return string.Join(", ", from part in parts where part.Value is not null select $"{part.Label} '{part.Value}'");
    }
}
