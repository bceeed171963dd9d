namespace Sequential.Files;

public delegate Task<Outcome<Submitted>> Submit(Submission submission, bool dryRun);

/// <summary>A reports file becomes one submission for each study, for a server and for an offline analysis alike.</summary>
public static class ReportImport
{
    private const int MostWarningsOfAKind = 1_000;

    public static Task<Outcome<ImportedReports>> RunAsync(
        ParsedFile<Report> file, ImportOptions options, Submit submit, CancellationToken cancellation) =>
        RunAsync(file, options, submit, beforeStoring: null, cancellation);

    /// <param name="file">The reports.</param>
    /// <param name="options">How to import them.</param>
    /// <param name="submit">Gives one study its reports.</param>
    /// <param name="beforeStoring">Called with the studies to be stored, once the whole file has passed its check.</param>
    /// <param name="cancellation">Stops the import between studies.</param>
    public static async Task<Outcome<ImportedReports>> RunAsync(
        ParsedFile<Report> file, ImportOptions options, Submit submit, Func<IReadOnlyList<string>, Task>? beforeStoring,
        CancellationToken cancellation)
    {
        var header = file.Headers.GetValueOrDefault("study");
        if (header is null && options.Study is null)
        {
            return Refusal.Invalid(
                "study",
                "The file has no study column. Add one, map one with --column study=HEADER, or name the study with --study.");
        }

        if (header is not null && options.Study is not null)
        {
            return Refusal.Invalid(
                "study", $"The file names its studies in column {Text.Quote(header)}, so --study does not apply.");
        }

        string[]? allow = options.Read.Allow.Count == 0 ? null : [.. options.Read.Allow.Select(check => check.Word())];
        var stratumParts = StratumNames.PartsOfHeader(file.Headers.GetValueOrDefault("stratum"));
        List<QualityFlag>? holding = null;
        var import = new FileImport<Report, StudyReceipt>(file, options, async (rows, dryRun) =>
        {
            // No id: the values themselves make a repeat harmless, and an earlier file sent again should count again.
            var study = StudyOf(rows[0]);
            var submission = new Submission
            {
                Study = study,
                Cumulative = options.Read.Cumulative,
                Weeks = options.Read.Weeks,
                ExtractedAt = options.ExtractedAt,
                WholeExtraction = options.Read.WholeExtraction ? true : null,
                Accepted = options.Accepted,
                Allow = allow,
                StratumParts = stratumParts,

                // The check gathers every study's warnings. This stops one that has arisen since.
                Strict = options.Strict && !dryRun && !options.StoresAsItChecks ? true : null,
                Reports = [.. rows.Select(row => row.Value)],
            };
            submission = options.Complete?.Invoke(submission) ?? submission;
            return (await submit(submission, dryRun)).Select(submitted => StudyReceipt.Of(study, submitted) with
            {
                Warnings = [.. submitted.Receipt.Warnings.Select(warning => Locate(warning, study, rows))],
            });
        })
        {
            Whole = row => (row.Value.Period, Source.Of(row.Value.Site, row.Value.Stratum), row.Value.ExtractedAt),
            HoldsBack = receipts =>
                options.HoldFlagged && (holding ??= QualityWarnings.FlagsThatHoldBack(receipts, options)).Count > 0,
            BeforeStoring = beforeStoring is null ? null : firstRows => beforeStoring([.. firstRows.Select(StudyOf)]),
        };
        var studies = ByStudy(file.Rows);
        var outcome = await import.RunAsync(
            studies, receipts => [.. WarningsOf(receipts), .. QualityWarnings.ThatHoldBack(receipts, options)], cancellation);
        if (holding is [_, ..] && !outcome.IsRefused)
        {
            return new ImportedReports(DryRun: true, [], import.Problems) { HeldBack = holding, PassedOver = file.PassedOver };
        }

        return outcome.Select(receipts => new ImportedReports(options.DryRun, receipts, import.Problems)
        {
            Warnings = [.. WarningsOf(receipts), .. QualityWarnings.All(receipts, options)],
            PassedOver = file.PassedOver,
            Understood = options.DryRun ? Understood.Of(file, studies, options.Read.Cumulative) : null,
        });

        string StudyOf(Row<Report> row) => row.Study ?? options.Study ?? "";

        IReadOnlyList<Warning> WarningsOf(List<StudyReceipt> receipts)
        {
            var concerns = new Concerns(options.Read.Allow, MostWarningsOfAKind);
            var saidOfFile = file.Warnings.Any(warning => warning.Check == DataCheck.RunningTotals.Word());
            foreach (var warning in file.Warnings.Concat(receipts.SelectMany(receipt => receipt.Warnings)
                .Where(warning => !saidOfFile || warning.Check != DataCheck.RunningTotals.Word())))
            {
                concerns.Add(warning);
            }

            SkippedRows.Check(
                receipts,
                [.. file.LeftOut, .. import.LeftOut.Select(row => new LeftOutRow(row.Line, row.Study, row.Value.Period))],
                concerns);
            return concerns.Warnings;
        }
    }

    private static Warning Locate(Warning warning, string study, IReadOnlyList<Row<Report>> rows) =>
        warning with { Study = study, Report = null, Line = warning.Report is { } index ? rows[index].Line : null };

    /// <summary>The indexes of each study's rows.</summary>
    private static List<List<int>> ByStudy(IReadOnlyList<Row<Report>> rows)
    {
        // A file has many rows and few spellings.
        Dictionary<string, List<int>> bySpelling = [];
        OrderedDictionary<string, List<int>> byKey = [];
        foreach (var (index, row) in rows.Index())
        {
            var spelling = row.Study ?? "";
            if (!bySpelling.TryGetValue(spelling, out var study))
            {
                var key = Name.TryParse(spelling, out var name, out _) ? name.Key : spelling;
                byKey.TryAdd(key, []);
                study = byKey[key];
                bySpelling[spelling] = study;
            }

            study.Add(index);
        }

        return [.. byKey.Values];
    }
}
