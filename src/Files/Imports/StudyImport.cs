namespace Sequential.Files;

public delegate Task<Outcome<Registered>> Register(string study, Registration registration, bool dryRun);

/// <summary>A studies file becomes one registration for each row.</summary>
public static class StudyImport
{
    public static async Task<Outcome<ImportedStudies>> RunAsync(
        ParsedFile<Registration> file, ImportOptions options, Register register, CancellationToken cancellation)
    {
        file = WithoutBareWindows(file, options);
        var import = new FileImport<Registration, Registered>(
            file, options, (rows, dryRun) => register(rows[0].Study ?? "", rows[0].Value, dryRun));
        var outcome = await import.RunAsync(
            [.. Enumerable.Range(0, file.Rows.Count).Select(row => new List<int> { row })], _ => file.Warnings, cancellation);
        return outcome.Select(all => new ImportedStudies(
            options.DryRun,
            Added: all.Count(one => one.Created),
            Edited: all.Count(one => one.Edited),
            Unchanged: all.Count(one => !one.Created && !one.Edited),
            [.. all.Select(one => one.Study)],
            import.Problems)
        {
            Warnings = [.. file.Warnings, .. OfDesigns(all)],
            PassedOver = file.PassedOver,
        });
    }

    /// <summary>
    /// A design that is as its author meant it is never refused, so these do not count against a strict import.
    /// </summary>
    private static IReadOnlyList<Warning> OfDesigns(List<Registered> all)
    {
        var concerns = new Concerns([]);
        foreach (var study in all.Select(one => one.Study))
        {
            AlphaWarnings.Of(study.Design, study.AttainedAlpha).ToList()
                .ForEach(warning => concerns.Add(warning with { Study = study.Name }));
        }

        return concerns.Warnings;
    }

    /// <summary>
    /// Many files have a risk window that only describes the study. Without a rate unit it can do nothing else.
    /// </summary>
    private static ParsedFile<Registration> WithoutBareWindows(ParsedFile<Registration> file, ImportOptions options)
    {
        var concerns = new Concerns(options.Read.Allow);
        foreach (var row in file.Rows.Where(row => IsBare(row.Value)))
        {
            var cause = row.Value.BaselineRates is [_, ..]
                ? "the rates have no rate_unit."
                : "there are no rates, so the study could never take doses. Give them with --baseline-rates.";
            var unused = new Problem("riskWindow", $"The {NameOfBare(row.Value)} not used, since {cause}");
            concerns.Warn(DataCheck.Columns, unused with { Line = row.Line }, row.Study);
        }

        return file with
        {
            Warnings = [.. file.Warnings, .. concerns.Warnings],
            Rows = [.. file.Rows.Select(row => row with { Value = WithoutBare(row.Value) })],
        };

        static bool IsBare(Registration one) => WithoutBare(one) != one;

        static string NameOfBare(Registration one) =>
            WithoutBare(one).ReportingDelay is null ? "risk window and the reporting delay are" : "risk window is";
    }

    /// <summary>A delay curve applies to expected counts too, so it stays unless the study is binomial.</summary>
    private static Registration WithoutBare(Registration sent)
    {
        if (sent is not { RateUnit: null, ControlWindow: null, EventsBy: not EventsBy.Onset })
        {
            return sent;
        }

        // A binomial study's window says when its cases are complete.
        var isBinomial = sent.Design?.Model == Statistics.Model.Binomial;
        if (isBinomial && RiskWindow.Parse(sent.RiskWindow) is not null)
        {
            return sent;
        }

        var hasCurve = !isBinomial && ReportingDelay.Parse(sent.ReportingDelay) is not null;
        return sent with { RiskWindow = null, ReportingDelay = hasCurve ? sent.ReportingDelay : null };
    }
}
