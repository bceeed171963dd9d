namespace Sequential.Reads;

/// <summary>The list of studies as it stood at a time. Only those that have changed since are replayed.</summary>
public sealed class PastStudies(Database database)
{
    private readonly EventLog _log = new(database);

    /// <summary>As <see cref="StudyLists.StudiesAsync"/>, with the filters applied to each study as it was then.</summary>
    public async Task<Outcome<Page<Study>>> ListAsync(
        DateTimeOffset asOf, StudyStatus? status, string? search, Name? after, int pageSize, CancellationToken cancellation)
    {
        var text = Name.Fold(search?.Trim() ?? "");
        var from = after?.Key ?? "";
        List<Study> studies = [];
        try
        {
            while (await CandidatesAsync(asOf, status, text, from, pageSize + 1, cancellation) is [.., var last] candidates)
            {
                foreach (var (key, unchanged) in candidates)
                {
                    if ((unchanged ?? await ReplayAsync(key)) is not { } study)
                    {
                        continue;
                    }

                    if (studies.Count == pageSize)
                    {
                        return new Page<Study>(studies, Cursor.Of(studies[^1].Name));
                    }

                    studies.Add(study);
                }

                from = last.Key;
            }
        }
        catch (UnreadableEventException unreadable)
        {
            // Leaving the study out would say that it did not exist then.
            return unreadable.ToRefusal();
        }

        return new Page<Study>(studies, null);

        async Task<Study?> ReplayAsync(string key)
        {
            if (await _log.LoadAsync(key, new(Time: asOf), cancellation) is not { } then)
            {
                return null;
            }

            var row = StudyRow.Of(then);
            var hasStatus = status is null || row.Study.Status == status;
            return hasStatus && row.Search.Contains(text, StringComparison.Ordinal) ? row.Study.ToStudy() : null;
        }
    }

    /// <summary>The studies that match and have not changed since, and the bare keys of all that have.</summary>
    private ValueTask<List<(string Key, Study? Unchanged)>> CandidatesAsync(
        DateTimeOffset asOf, StudyStatus? status, string text, string after, int count, CancellationToken cancellation) =>
        database.Command(
            """
            select key, case when updated_at <= $1 then study end from sequential.studies
            where key > $2 and (updated_at > $1 or (strpos(search, $3) > 0 and $4 in ('', status)))
            order by key limit $5
            """,
            asOf, after, text, status?.Word() ?? "", count)
        .Rows(row => (row.GetString(0), row.IsDBNull(1) ? null : row.Listed(1)), cancellation).ToListAsync(cancellation);
}
