using System.Collections;

namespace Sequential.Files;

/// <summary>Several files of reports as one, so that they are checked together and stored together.</summary>
/// <remarks>Each file's lines are numbered in a range of their own. <c>Locate</c> turns them back.</remarks>
public sealed class JoinedFiles
{
    /// <summary>More than any file has.</summary>
    private const long LinesPerFile = 1_000_000_000;

    private readonly IReadOnlyList<(string Name, ParsedFile<Report> File)> _files;

    public JoinedFiles(IReadOnlyList<(string Name, ParsedFile<Report> File)> files)
    {
        _files = files;
        var parts = files.Select((named, index) => (named.Name, named.File, Before: index * LinesPerFile)).ToList();

        // A column that one file leaves blank is not worth a note if another file uses it.
        var used = parts.SelectMany(part => part.File.Headers.Values);
        File = new(
            new JoinedRows([.. parts.Select(part => part.File.Rows)]),
            [
                .. from part in parts
                   from problem in part.File.Problems
                   select problem with { Line = part.Before + problem.Line, File = part.Name },
            ],
            parts.SelectMany(part => part.File.Headers).DistinctBy(header => header.Key).ToDictionary())
        {
            Warnings =
            [
                .. from part in parts
                   from warning in part.File.Warnings
                   select warning with { Line = part.Before + warning.Line, File = part.Name },
            ],
            LeftOut = [.. from part in parts from row in part.File.LeftOut select row with { Line = part.Before + row.Line }],
            PassedOver = new(
                [.. parts.SelectMany(part => part.File.PassedOver.Columns).Except(used)],
                parts.Sum(part => part.File.PassedOver.FilteredRows),
                [.. parts.SelectMany(part => part.File.PassedOver.NoteLines)])
            {
                Notes = [.. parts.SelectMany(part => part.File.PassedOver.Notes).Distinct()],
            },
        };
    }

    public ParsedFile<Report> File { get; }

    /// <summary>The place, among the files, of the one that a joined line is in.</summary>
    public static int IndexOf(long line) => (int)(line / LinesPerFile);

    public Outcome<ImportedReports> Locate(Outcome<ImportedReports> imported) => imported.IsRefused
        ? imported.Refusal with { Problems = [.. imported.Refusal.Problems.Select(Locate)] }
        : imported.Value with
        {
            Skipped = [.. imported.Value.Skipped.Select(Locate)],
            Warnings = [.. imported.Value.Warnings.Select(Locate)],
        };

    private Problem Locate(Problem problem) =>
        problem.Line is { } line ? problem with { File = _files[IndexOf(line)].Name, Line = line % LinesPerFile } : problem;

    private Warning Locate(Warning warning) =>
        warning.Line is { } line ? warning with { File = _files[IndexOf(line)].Name, Line = line % LinesPerFile } : warning;

    private sealed class JoinedRows : IReadOnlyList<Row<Report>>
    {
        private readonly IReadOnlyList<Row<Report>>[] _parts;

        /// <summary>The rows up to the end of each part.</summary>
        private readonly int[] _ends;

        public JoinedRows(IReadOnlyList<Row<Report>>[] parts)
        {
            _parts = parts;
            _ends = new int[parts.Length];
            for (var part = 0; part < parts.Length; part++)
            {
                Count += parts[part].Count;
                _ends[part] = Count;
            }
        }

        public int Count { get; }

        public Row<Report> this[int index]
        {
            get
            {
                var part = Array.FindIndex(_ends, end => end > index);
                var row = _parts[part][index - _ends[part] + _parts[part].Count];
                return part == 0 ? row : row with { Line = (part * LinesPerFile) + row.Line };
            }
        }

        public IEnumerator<Row<Report>> GetEnumerator() =>
            Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
