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

    /// <summary>A row takes up to 2 kB while it is decided and stored, so the rows in hand take an eighth of the heap.</summary>
    private readonly long _rowsAtOnce = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16_000;

    private readonly List<Problem> _problems = [.. file.Problems];
    private readonly List<int> _leftOut = [];
    private Refusal? _stopped;

    /// <summary>What the rows that can be used only together share. By default each row stands alone.</summary>
    public Func<Row<TRow>, object> Whole { get; init; } = row => row.Line;

    /// <summary>Called with the first row of each study once the whole file has passed, before any is stored.</summary>
    public Func<IEnumerable<Row<TRow>>, Task>? BeforeStoring { get; init; }

    /// <summary>Says of a file that has passed its check whether it must not be stored all the same.</summary>
    public Func<List<TResult>, bool> HoldsBack { get; init; } = _ => false;

    /// <summary>What was wrong with the rows that were left out, in line order.</summary>
    public IReadOnlyList<Problem> Problems => [.. _problems.OrderBy(problem => problem.Line)];

    /// <summary>The rows that the file's reader gave, but their studies would not take.</summary>
    public IEnumerable<Row<TRow>> LeftOut => _leftOut.Select(index => file.Rows[index]);

    /// <param name="studies">The indexes of each study's rows in the file. Those that are left out are removed.</param>
    /// <param name="warnings">The warnings of an import with these results.</param>
    /// <param name="cancellation">Stops the import between studies.</param>
    public async Task<Outcome<List<TResult>>> RunAsync(
        IReadOnlyList<List<int>> studies, Func<List<TResult>, IReadOnlyList<Warning>> warnings, CancellationToken cancellation)
    {
        // Studies in memory wait for nothing, so more than one for each core would only hold more rows.
        var atOnce = options.StoresAsItChecks ? Environment.ProcessorCount : CheckedAtOnce;
        var passed = await ForEachAsync("checking", atOnce, studies, CheckAsync, cancellation);
        if ((_stopped ?? ObjectionTo(passed, warnings)) is { } refusal)
        {
            return refusal;
        }

        if (options.DryRun || options.StoresAsItChecks || HoldsBack(passed))
        {
            return passed;
        }

        List<List<int>> usable = [.. studies.Where(rows => rows.Count > 0)];
        if (BeforeStoring is not null)
        {
            await BeforeStoring(usable.Select(rows => file.Rows[rows[0]]));
        }

        var stored = await ForEachAsync("storing", StoredAtOnce, usable, StoreAsync, cancellation);
        if (_stopped is not null)
        {
            return _stopped with { Problems = [.. _stopped.Problems, ImportProgress.StoppedAt(stored.Count, usable.Count)] };
        }

        return stored;
    }

    private Refusal? ObjectionTo(List<TResult> passed, Func<List<TResult>, IReadOnlyList<Warning>> warnings)
    {
        if (_problems.Count > 0 && !options.SkipInvalid)
        {
            return Refusal.Invalid(Problems);
        }

        if (passed.Count == 0)
        {
            return Refusal.Invalid([.. Problems, new("", "No row can be used.")]);
        }

        return options.Strict && !HoldsBack(passed) ? Concerns.Strictly(warnings(passed)) : null;
    }

    private async Task<TResult?> CheckAsync(List<int> study)
    {
        for (var round = 1; study.Count > 0; round++)
        {
            var rows = RowsOf(study);
            var outcome = await apply(rows, options.DryRun || !options.StoresAsItChecks);
            if (!outcome.IsRefused)
            {
                return outcome.Value;
            }

            if (outcome.Refusal.Kind is RefusalKind.Unavailable or RefusalKind.Forbidden)
            {
                Stop(outcome.Refusal, rows);
                break;
            }

            LeaveOut(study, rows, outcome.Refusal.Problems, everything: round == MostRounds);
            if (!options.SkipInvalid)
            {
                break;
            }
        }

        return null;
    }

    private async Task<TResult?> StoreAsync(List<int> study)
    {
        var rows = RowsOf(study);
        var outcome = await apply(rows, false);
        if (outcome.IsRefused)
        {
            // The check passed, so the study changed meanwhile, or the server is in trouble.
            Stop(outcome.Refusal, rows);
        }

        return outcome.Value;
    }

    private List<Row<TRow>> RowsOf(List<int> study) => study.ConvertAll(index => file.Rows[index]);

    private void Stop(Refusal refusal, List<Row<TRow>> rows) =>
        _stopped ??= refusal with { Problems = Locate(refusal.Problems, rows) };

    private void LeaveOut(List<int> study, List<Row<TRow>> rows, IReadOnlyList<Problem> problems, bool everything)
    {
        var located = Locate(problems, rows);
        HashSet<int> unusable = [.. study];
        if (!everything && problems.All(problem => problem.Report is not null))
        {
            var lines = located.Select(problem => problem.Line).ToHashSet();
            var spoilt = rows.Where(row => lines.Contains(row.Line)).Select(Whole).ToHashSet();
            located.AddRange(
                from row in rows
                where !lines.Contains(row.Line) && spoilt.Contains(Whole(row))
                select new Problem("", "Another row of this report is left out, and a report is used only whole.")
                { Line = row.Line });
            unusable = [.. study.Where((_, position) => spoilt.Contains(Whole(rows[position])))];
        }
        else if (rows.Count > 1)
        {
            var last = located[^1];
            located[^1] = last with { Message = $"{last.Message} This concerns all {rows.Count} rows of the study." };
        }

        study.RemoveAll(unusable.Contains);
        lock (_problems)
        {
            _leftOut.AddRange(unusable.Order());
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
        string stage, int atOnce, IReadOnlyList<List<int>> studies, Func<List<int>, Task<TResult?>> step,
        CancellationToken cancellation)
    {
        var results = new TResult?[studies.Count];
        var done = 0;
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation };
        foreach (var (first, end) in BatchesOf(studies))
        {
            await Parallel.ForAsync(first, end, parallel, async (index, _) =>
            {
                // The pool's threads take their own work first, so without this an import would keep other requests waiting.
                await Task.Yield();
                if (_stopped is null)
                {
                    results[index] = await step(studies[index]);
                    options.Progress?.Report(new(stage, Interlocked.Increment(ref done), studies.Count));
                }
            });
        }

        return [.. results.OfType<TResult>()];
    }

    /// <summary>Runs of studies whose rows may be in hand together. A study with more rows than that goes alone.</summary>
    private IEnumerable<(int First, int End)> BatchesOf(IReadOnlyList<List<int>> studies)
    {
        var first = 0;
        var rows = 0L;
        for (var next = 0; next < studies.Count; next++)
        {
            if (next > first && rows + studies[next].Count > _rowsAtOnce)
            {
                yield return (first, next);
                first = next;
                rows = 0;
            }

            rows += studies[next].Count;
        }

        yield return (first, studies.Count);
    }
}
