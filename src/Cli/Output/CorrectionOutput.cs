namespace Sequential.Cli;

/// <summary>Prints what a withdrawal or an amendment changes.</summary>
internal static class CorrectionOutput
{
    /// <summary>Past this many studies, the table keeps to those whose status or signal changes.</summary>
    private const int StudiesShown = 30;

    public static void Print(Corrected corrected, Format format)
    {
        Warn(corrected.Warnings.Select(Concerns.ToProblem));
        if (format == Format.Json)
        {
            Formats.PrintJson(corrected);
            return;
        }

        Console.WriteLine(Text.Printable($"{corrected.After.Name}: {corrected.Summary}"));
        if (corrected.Reports.Count > 0)
        {
            Console.WriteLine();
            new Table<WithdrawnReport>
            {
                { "Version", null, one => one.Version },
                { "Period", null, one => one.Report.Period },
                { "Site", null, one => one.Report.Site },
                { "Stratum", null, one => one.Report.Stratum },
                { "Observed", null, one => one.Report.Observed ?? one.Report.Cases },
                { "Controls", null, one => one.Report.Controls },
                { "Expected", null, one => one.Report.Expected },
                { "Exposed", null, one => one.Report.Exposed },
                { "Doses", null, one => one.Report.Doses },
                { "Person-days", null, one => one.Report.PersonDays },
                { "Person-years", null, one => one.Report.PersonYears },
            }.Print(corrected.Reports, format);
        }

        // The looks that both have in common are left out.
        foreach (var (name, study) in new[] { ("Before", corrected.Before), ("After", corrected.After) })
        {
            Console.WriteLine($"\n{name} ({study.Status.Word()}): {study.Standing()}");
            StudyOutput.PrintLookRows(study with { Looks = [.. (study.Looks ?? []).Skip(corrected.SharedLooks)] });
        }

        StudyOutput.PrintCaveats([corrected.Raises ? corrected.After.Signal?.Direction : null], "\n");
        PrintConfirmation(corrected.Confirmation);
    }

    public static void Print(CorrectedStudies corrected, Format format)
    {
        Warn(corrected.Studies.SelectMany(
            study => study.Warnings, (study, warning) => Concerns.ToProblem(warning with { Study = study.Study })));
        if (format == Format.Json)
        {
            Formats.PrintJson(corrected);
            return;
        }

        List<CorrectedStudy> shown = [.. corrected.Studies.Where(study =>
            corrected.Studies.Count <= StudiesShown || study.Retracts || study.Before.Status != study.After.Status)];
        if (corrected.Withdrawn == 0)
        {
            foreach (var summary in corrected.Studies.Select(
                study => study.Summary).OfType<string>().Distinct().Take(StudiesShown))
            {
                Console.WriteLine(Text.Printable(summary));
            }
        }

        if (shown.Count > 0)
        {
            new Table<CorrectedStudy>
            {
                { "Study", null, study => study.Study },
                { "Withdrawn", null, study => study.Withdrawn > 0 ? study.Withdrawn : null },
                { "Before", null, study => study.Before.InWords() },
                { "After", null, study => study.After.InWords() },
            }.Print(shown, format);
            Console.WriteLine();
        }

        Console.WriteLine(corrected.InWords());
        StudyOutput.PrintCaveats([corrected.Signals > 0 ? Direction.Upper : null]);
        PrintConfirmation(corrected.Confirmation);
    }

    private static void PrintConfirmation(string? code)
    {
        if (code is not null)
        {
            Console.WriteLine($"To withdraw exactly these reports, give --confirmation {code} in place of --dry-run.");
        }
    }

    private static void Warn(IEnumerable<Problem> warnings)
    {
        foreach (var warning in warnings.Take(StudiesShown))
        {
            Console.Error.WriteLine($"warning: {Text.Printable(warning.ToString())}");
        }
    }
}
