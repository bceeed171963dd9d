namespace Sequential.Files;

/// <summary>The two passes of every import: a dry run of each study, and only if the whole file is good, the real one.</summary>
/// <remarks>
/// Studies are stored one by one, so an import can be cut off half way. Running it again completes it, because the same values
/// change nothing.
/// </remarks>
/// <typeparam name="TRow">What a row of the file holds.</typeparam>
/// <typeparam name="TResult">What applying one study's rows gives.</typeparam>
internal sealed class FileImport<TRow, TResult>(
    ParsedFile<TRow> file, ImportOptions options, Func<IReadOnlyList<Row<TRow>>, bool, Task<Outcome<TResult>>> apply)
    where TResult : class
{
    /// <summary>
    /// Enough to share trips to the database. A check seldom waits for one, so readers would queue behind more.
    /// </summary>
    private const int CheckedAtOnce = 96, StoredAtOnce = 256;

    /// <summary>Leaving a row out can expose a fault that is checked later, such as a total past its limit.</summary>
    private const int MostRounds = 20;

    private readonly List<Problem> _problems = [.. file.Problems];
    private readonly List<Row<TRow>> _leftOut = [];
    private Refusal? _stopped;

    /// <summary>What the rows that can be used only together share. By default each row stands alone.</summary>
    public Func<Row<TRow>, object> Whole { get; init; } = row => row.Line;

    /// <summary>What was wrong with the rows that were left out, in line order.</summary>
    public IReadOnlyList<Problem> Problems => [.. _problems.OrderBy(problem => problem.Line)];

    /// <summary>The rows that the file's reader gave, but their studies would not take.</summary>
    public IReadOnlyList<Row<TRow>> LeftOut => _leftOut;

    /// <param name="studies">The file's rows, grouped by study. Those that are left out are removed.</param>
    /// <param name="warnings">The warnings of an import with these results.</param>
    /// <param name="cancellation">Stops the import between studies.</param>
    public async Task<Outcome<List<TResult>>> RunAsync(
        IReadOnlyList<List<Row<TRow>>> studies, Func<List<TResult>, IReadOnlyList<Warning>> warnings,
        CancellationToken cancellation)
    {
        var results = await ForEachAsync("checking", CheckedAtOnce, studies, CheckAsync, cancellation);
        _stopped ??= _problems.Count > 0 && !options.SkipInvalid ? Refusal.Invalid(Problems)
            : results.Count == 0 ? Refusal.Invalid([.. Problems, new("", "No row can be used.")])
            : options.Strict ? Concerns.Strictly(warnings(results))
            : null;
        if (_stopped is null && !options.DryRun)
        {
            results = await ForEachAsync(
                "storing", StoredAtOnce, [.. studies.Where(rows => rows.Count > 0)], StoreAsync, cancellation);
        }

        return _stopped is null ? results : _stopped;
    }

    private async Task<TResult?> CheckAsync(List<Row<TRow>> rows)
    {
        for (var round = 1; rows.Count > 0; round++)
        {
            var outcome = await apply(rows, true);
            if (!outcome.IsRefused)
            {
                return outcome.Value;
            }

            if (outcome.Refusal.Kind is RefusalKind.Unavailable or RefusalKind.Forbidden)
            {
                _stopped ??= outcome.Refusal with { Problems = Locate(outcome.Refusal.Problems, rows) };
                break;
            }

            LeaveOut(rows, outcome.Refusal.Problems, everything: round == MostRounds);
            if (!options.SkipInvalid)
            {
                break;
            }
        }

        return null;
    }

    private async Task<TResult?> StoreAsync(List<Row<TRow>> rows)
    {
        var outcome = await apply(rows, false);
        if (outcome.IsRefused)
        {
            // The check passed, so the study changed meanwhile, or the server is in trouble.
            var partly = new Problem(
                "", "The import stopped here, and other studies may be stored. Run it again to complete it.");
            _stopped ??= outcome.Refusal with { Problems = [.. Locate(outcome.Refusal.Problems, rows), partly] };
        }

        return outcome.Value;
    }

    private void LeaveOut(List<Row<TRow>> rows, IReadOnlyList<Problem> problems, bool everything)
    {
        var (located, all) = (Locate(problems, rows), rows.ToList());
        if (everything || problems.Any(problem => problem.Report is null))
        {
            if (rows.Count > 1)
            {
                located[^1] =
                    located[^1] with { Message = $"{located[^1].Message} This concerns all {rows.Count} rows of the study." };
            }

            rows.Clear();
        }
        else
        {
            var lines = located.Select(problem => problem.Line).ToHashSet();
            var spoilt = rows.Where(row => lines.Contains(row.Line)).Select(Whole).ToHashSet();
            located.AddRange(
                from row in rows
                where !lines.Contains(row.Line) && spoilt.Contains(Whole(row))
                select new Problem("", "Another row of this report is left out, and a report is used only whole.")
                { Line = row.Line });
            rows.RemoveAll(row => spoilt.Contains(Whole(row)));
        }

        lock (_problems)
        {
            _leftOut.AddRange(all.Except(rows, ReferenceEqualityComparer.Instance).Cast<Row<TRow>>());
            _problems.AddRange(located.Take(FileLimits.MaxProblems + 1));
            if (_problems.Count > FileLimits.MaxProblems)
            {
                _stopped ??= Refusal.Invalid(
                    [new("", "The file has more than 10,000 faults, so none of it was imported."), .. Problems.Take(100)]);
            }
        }
    }

    /// <summary>Restates the problems of a submission or a registration as lines and columns of the file.</summary>
    private List<Problem> Locate(IReadOnlyList<Problem> problems, List<Row<TRow>> rows) =>
    [
        .. from problem in problems
           let field = problem.Field.Split('[')[0].Split('.')[^1]
           select new Problem(field, problem.Message)
           {
               Line = rows[problem.Report ?? 0].Line,
               Column = file.Headers.GetValueOrDefault(field),
           },
    ];

    private async Task<List<TResult>> ForEachAsync(
        string stage, int atOnce, IReadOnlyList<List<Row<TRow>>> studies, Func<List<Row<TRow>>, Task<TResult?>> step,
        CancellationToken cancellation)
    {
        var results = new TResult?[studies.Count];
        var done = 0;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation };
        await Parallel.ForAsync(0, studies.Count, parallel, async (index, _) =>
        {
            // The pool's threads take their own work first, so without this an import would keep other requests waiting.
            await Task.Yield();
            if (_stopped is null)
            {
                results[index] = await step(studies[index]);
                options.Progress?.Report(new(stage, Interlocked.Increment(ref done), studies.Count));
            }
        });
        return [.. results.OfType<TResult>()];
    }
}
