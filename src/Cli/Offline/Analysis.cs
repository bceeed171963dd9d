namespace Sequential.Cli;

/// <summary>Registers studies in memory and imports one reports file into them.</summary>
internal sealed class Analysis(string path, ImportOptions options, GivenBaseline? baseline, CancellationToken cancellation)
{
    private readonly List<(string File, FileRemarks Remarks)> _remarks = [];

    public OfflineNetwork Network { get; init; } = new(cancellation);

    /// <summary>How to read the studies file.</summary>
    public ReadOptions StudiesOptions { get; init; } = new();

    /// <summary>What the reports were taken to say. Only a dry run gives it.</summary>
    public Understood? Understood { get; private set; }

    /// <param name="studiesPath">The studies file. Without one, every study in the reports has <paramref name="design"/>.</param>
    /// <param name="design">The design from the command line.</param>
    /// <returns>The studies' names.</returns>
    public async Task<List<string>> RunAsync(string? studiesPath, StudyDesign design)
    {
        if (studiesPath is null)
        {
            (baseline?.WithRatio(design) ?? design).Resolve().OrFailByFlag();
        }

        var listed = studiesPath is null ? null : await RegisterAsync(studiesPath);
        await using var stream = await UserFiles.OpenTableAsync(path, cancellation);
        var file = ReportFile.ReadForAnalysis(stream, options.Read, cancellation).OrFail(path);
        var sole = file.Headers.ContainsKey("study") ? options.Study : options.Study ?? SoleName(listed);
        var studies = listed ?? Register(file.Rows.Select(row => row.Study ?? sole).Distinct().OfType<string>(), design);

        var imported = await ReportImport.RunAsync(
            file,
            options with { Study = sole, StoresAsItChecks = true },
            (submission, dryRun) => Task.FromResult(Network.Submit(submission, dryRun)),
            cancellation);
        _remarks.Add((path, FileRemarks.Of(imported.OrFail(path))));
        Understood = imported.Value?.Understood;
        Network.PassDeadlines(DateTimeOffset.UtcNow);
        return studies;
    }

    /// <summary>Call it last, so that no warning scrolls away.</summary>
    public void PrintRemarks() => _remarks.ForEach(one => one.Remarks.Print(one.File));

    private string? SoleName(List<string>? listed) =>
        listed is not null ? (listed is [var only] ? only : null)
        : path != "-" && Name.OfStudy(Path.GetFileNameWithoutExtension(path)).Value is { } name ? name.Spelling
        : "study";

    private async Task<List<string>> RegisterAsync(string studiesPath)
    {
        await using var stream = await UserFiles.OpenTableAsync(studiesPath, cancellation);
        var file = StudyFile.Read(stream, StudiesOptions, cancellation).WithFlagsOf("studies").OrFail(studiesPath);
        var imported = await StudyImport.RunAsync(
            baseline?.Apply(file) ?? file,
            new() { Read = StudiesOptions, Strict = options.Strict },
            (study, registration, dryRun) => Task.FromResult(Network.Register(study, registration, dryRun)),
            cancellation);

        // A design's warnings are printed with its study's.
        var added = imported.OrFail(studiesPath);
        var ofFile = added.Warnings.Where(warning => Words.Parse<DataCheck>(warning.Check) is not null).ToList();
        _remarks.Add((studiesPath, FileRemarks.Of(added with { Warnings = ofFile })));
        return [.. added.Studies.Select(study => study.Name)];
    }

    /// <summary>A name that cannot be registered is left for the import to refuse, which knows its line.</summary>
    private List<string> Register(IEnumerable<string> names, StudyDesign design) =>
    [
        .. names.Where(name => !Name.OfStudy(name).IsRefused)
            .Select(name =>
                (name, sent: baseline?.Apply(name, new() { Design = design }).OrFailByFlag() ?? new() { Design = design }))
            .Select(study => Network.Register(study.name, study.sent, dryRun: false).OrFailByFlag())
            .Where(registered => registered.Created)
            .Select(registered => registered.Study.Name),
    ];
}
