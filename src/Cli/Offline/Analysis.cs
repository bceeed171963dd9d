namespace Sequential.Cli;

/// <summary>Registers studies in memory and imports one reports file into them.</summary>
internal sealed class Analysis(string path, ImportOptions options, CancellationToken cancellation)
{
    private readonly OfflineNetwork _network = new(cancellation);

    /// <param name="studiesPath">The studies file. Without one, every study in the reports has <paramref name="design"/>.</param>
    /// <param name="design">The design from the command line.</param>
    public async Task<List<Study>> RunAsync(string? studiesPath, StudyDesign design)
    {
        if (studiesPath is null)
        {
            design.Resolve().OrFailByFlag();
        }

        var listed = studiesPath is null ? null : await RegisterAsync(studiesPath);
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var file = ReportFile.Read(stream, options.Read, cancellation).OrFail(path);
        var sole = file.Headers.ContainsKey("study") ? options.Study : options.Study ?? SoleName(listed);
        var studies = listed ?? Register(file.Rows.Select(row => row.Study ?? sole).Distinct().OfType<string>(), design);

        var imported = await ReportImport.RunAsync(
            file,
            options with { Study = sole },
            (submission, dryRun) => Task.FromResult(_network.Submit(submission, dryRun)),
            cancellation);
        FileRemarks.Of(imported.OrFail(path)).Print(path);
        return studies.ConvertAll(_network.WithLooks);
    }

    private string? SoleName(List<string>? listed) =>
        listed is not null ? (listed is [var only] ? only : null)
        : path != "-" && Name.OfStudy(Path.GetFileNameWithoutExtension(path)).Value is { } name ? name.Spelling
        : "study";

    private async Task<List<string>> RegisterAsync(string studiesPath)
    {
        // The mapping, the filters and the sheet are the reports file's. The rest is how this user saves files.
        await using var stream = await UserFiles.OpenTableAsync(studiesPath, cancellation);
        var read = options.Read with { Columns = [], Where = [], Sheet = null };
        var file = StudyFile.Read(stream, read, cancellation).OrFail(studiesPath);
        var imported = await StudyImport.RunAsync(
            file,
            new() { Strict = options.Strict },
            (study, registration, dryRun) => Task.FromResult(_network.Register(study, registration, dryRun)),
            cancellation);
        FileRemarks.Of(imported.OrFail(studiesPath)).Print(studiesPath);
        return [.. imported.OrFail(studiesPath).Studies.Select(study => study.Name)];
    }

    /// <summary>A name that cannot be registered is left for the import to refuse, which knows its line.</summary>
    private List<string> Register(IEnumerable<string> names, StudyDesign design) =>
    [
        .. names.Where(name => !Name.OfStudy(name).IsRefused)
            .Select(name => _network.Register(name, new() { Design = design }, dryRun: false).OrFailByFlag())
            .Where(registered => registered.Created)
            .Select(registered => registered.Study.Name),
    ];
}
