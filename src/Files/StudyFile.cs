using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>A file of studies. Whether a design holds together is checked later, as for one sent by HTTP.</summary>
public static class StudyFile
{
    private static readonly Field Study = new("study");
    private static readonly Dictionary<StudyOption, Field> Fields = StudyOptions.All.ToDictionary(option => option, Field.Of);
    private static readonly Field Limit = Fields[DesignOptions.Limit];

    /// <summary>Any of these says where a study ends.</summary>
    private static readonly Field[] Ends =
        [Limit, Fields[DesignOptions.EventLimit], Fields[DesignOptions.Thresholds], Fields[DesignOptions.LowerThresholds]];

    private static readonly TableReader<Registration> Reader = new(
        new(
            [Study, .. StudyOptions.All.Select(option => Fields[option])],
            has => new[] { Study, Array.Find(Ends, has) ?? Limit }.Where(field => !has(field)),
            (_, _) => true,
            "Studies need study and limit."),
        ReadRow,
        (rows, _) =>
        {
            Collisions.Check(rows, Study.Name);
            TotalRows.CheckStudies(rows);
        });

    /// <summary>Reads a whole file from the start of a seekable stream, which stays open.</summary>
    public static Outcome<ParsedFile<Registration>> Read(Stream stream, ReadOptions options, CancellationToken cancellation) =>
        Reader.Read(stream, options, cancellation);

    private static KeyedRow<Registration> ReadRow(RowCells cells)
    {
        var study = cells.Study(Study);
        var registration = StudyOptions.Collect(StudyOptions.All, option => ValueOf(option, cells));
        if (!Array.Exists(Ends, cells.IsGiven))
        {
            cells.Refuse(Limit, "A limit is required.");
        }

        return new(study is null ? null : new RowKey(study), registration);
    }

    private static object? ValueOf(StudyOption option, RowCells cells)
    {
        var field = Fields[option];
        if (!cells.HasColumn(field))
        {
            return null;
        }

        // Only the conditional model has a history, so in other rows the column may be a user's own notes.
        if (option == DesignOptions.History && !cells.IsGiven(Fields[DesignOptions.HistoricalEvents]))
        {
            return Words.Parse<History>(cells[field].Text.ToString());
        }

        return OptionCells.Read(cells, field, option.Type);
    }
}
