namespace Sequential.Files;

public delegate Task<Outcome<Registered>> Register(string study, Registration registration, bool dryRun);

/// <summary>A studies file becomes one registration for each row.</summary>
public static class StudyImport
{
    public static async Task<Outcome<ImportedStudies>> RunAsync(
        ParsedFile<Registration> file, ImportOptions options, Register register, CancellationToken cancellation)
    {
        var import = new FileImport<Registration, Registered>(
            file, options, (rows, dryRun) => register(rows[0].Study ?? "", rows[0].Value, dryRun));
        var outcome = await import.RunAsync(
            [.. file.Rows.Select(row => new List<Row<Registration>> { row })], _ => file.Warnings, cancellation);
        return outcome.Select(all => new ImportedStudies(
            options.DryRun,
            Added: all.Count(one => one.Created),
            Edited: all.Count(one => one.Edited),
            Unchanged: all.Count(one => !one.Created && !one.Edited),
            [.. all.Select(one => one.Study)],
            import.Problems)
        {
            Warnings = file.Warnings,
            PassedOver = file.PassedOver,
        });
    }
}
