namespace Sequential.Protocols;

/// <summary>A file that is read under a protocol.</summary>
/// <param name="Name">What messages call it. Files of one folder share the part before the last slash.</param>
/// <param name="Content">It is seekable, and stays open.</param>
public sealed record InputFile(string Name, Stream Content)
{
    /// <summary>The content, from its first byte.</summary>
    public Stream FromStart()
    {
        Content.Position = 0;
        return Content;
    }
}

/// <summary>The reports in one or more files, each with the study that it is for.</summary>
public sealed class SeasonReports
{
    private readonly JoinedFiles _files;

    private SeasonReports(JoinedFiles files, ParsedFile<Report> file, ImportOptions options)
    {
        _files = files;
        Options = options;
        File = file;
    }

    /// <summary>All the rows as one file. Its lines mean nothing until <see cref="Locate"/> has restated them.</summary>
    public ParsedFile<Report> File { get; }

    /// <summary>The options as they were given, with what the protocol implies.</summary>
    public ImportOptions Options { get; }

    /// <param name="season">The studies.</param>
    /// <param name="files">Tables of reports, and the files of the folders that <c>count</c> wrote.</param>
    /// <param name="options">How to read and import them.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <param name="earlierHashes">The protocol's hashes before it was amended, under which counts are still taken.</param>
    public static Outcome<SeasonReports> Read(
        Season season, IReadOnlyList<InputFile> files, ImportOptions options, CancellationToken cancellation,
        params IReadOnlyList<string> earlierHashes)
    {
        var input = Conflict(season.Protocol, options) ?? SiteFiles.Sort(files);
        if (input.IsRefused)
        {
            return input.Refusal;
        }

        if (input.Value.Mismatch(season.Protocol, options.Read.Allow, earlierHashes) is { } mismatch)
        {
            return mismatch;
        }

        var weeks = season.Protocol.Period.Weeks() ?? options.Read.Weeks;
        var isWhole = options.Read.WholeExtraction || input.Value.Tables.Count == 0;
        var implied = options.Read with { Weeks = weeks, WholeExtraction = isWhole };
        return Read(season, input.Value, options with { Read = implied }, cancellation);
    }

    /// <summary>Checks every study's reports, and only if all are good gives them to the studies.</summary>
    public async Task<Outcome<ImportedReports>> ImportAsync(Submit submit, CancellationToken cancellation) =>
        Locate(await ReportImport.RunAsync(File, Options, submit, cancellation));

    /// <summary>Only the rows that were extracted for an earlier cycle than this one. Null if there are none.</summary>
    public SeasonReports? Before(DateOnly cycle, Season season)
    {
        var usual = season.Protocol.Period == ReportingPeriod.Month ? CycleLength.Month : CycleLength.Week;
        var earlier = File.Rows.Index().Where(row => CycleOf(row.Item) < cycle).Select(row => row.Index).ToList();
        var rows = new RoutedRows(File.Rows, earlier, [], row => row);
        return earlier.Count == 0 ? null : new(_files, File with { Rows = rows }, Options);

        DateOnly? CycleOf(Row<Report> row)
        {
            var calendar = new CycleCalendar(season.Find(row.Study ?? "")?.Registration.Cycle ?? usual, Options.Read.Weeks);
            return (row.Value.ExtractedAt ?? Options.ExtractedAt) is { } time
                ? calendar.CycleOf(DateOnly.FromDateTime(time.UtcDateTime))
                : null;
        }
    }

    /// <summary>Gives each problem and warning of an import of <see cref="File"/> its own file and line.</summary>
    public Outcome<ImportedReports> Locate(Outcome<ImportedReports> imported) => _files.Locate(imported);

    private static Outcome<SeasonReports> Read(
        Season season, SiteFiles input, ImportOptions options, CancellationToken cancellation)
    {
        // How other files are laid out says nothing of those that count wrote.
        var ofCounted = new ReadOptions
        {
            Weeks = options.Read.Weeks,
            Allow = options.Read.Allow,
            Decimal = DecimalMark.Point,
            Memory = options.Read.Memory,
        };
        var folders = input.Folders.Where(folder => folder.HasReports).ToList();
        var tables = folders.Select(folder => (File: folder[Manifest.ReportsFile], Options: ofCounted))
            .Concat(input.Tables.Where(table => !Supplements.AreOnsets(table))
                .Select(table => (File: table, Options: options.Read)));
        var finder = new StudyFinder(season);
        List<(string Name, ParsedFile<Report> File)> parsed = [];
        foreach (var (file, how) in tables)
        {
            var read = ReportFile.Read(file.FromStart(), how, finder.Find, cancellation);
            if (read.IsRefused)
            {
                return read.Refusal.In(file.Name);
            }

            parsed.Add((file.Name, read.Value));
        }

        if (parsed.Count == 0)
        {
            return Refusal.Invalid(
                "", "These files hold no reports. Before its first period is whole, a site's folder has only its baseline.");
        }

        var supplements = new Supplements(season, finder);
        if (supplements.Add(input) is { } refusal)
        {
            return refusal;
        }

        var joined = new JoinedFiles(parsed);
        if (options.Read.Memory?.Keep(DoseSums.BytesFor(season, joined.File.Rows)) is { } tooLarge)
        {
            return tooLarge;
        }

        var routed = new Router(season, finder).Distribute(joined.File, options.Read.Cumulative, DosesOf);
        return new SeasonReports(joined, routed, options with { Complete = supplements.AttachTo });

        decimal? DosesOf(ProtocolStudy study, Row<Report> row) =>
            folders.ElementAtOrDefault(JoinedFiles.IndexOf(row.Line))?.DosesOf(study, row.Value);
    }

    private static Refusal? Conflict(Protocol protocol, ImportOptions options)
    {
        if (options.Study is not null)
        {
            return Refusal.Invalid("study", "Under a protocol each row finds its own study, so --study does not apply.");
        }

        var own = protocol.Period.Weeks() ?? WeekCalendar.Iso;
        return options.Read.Weeks is { } given && given != own && protocol.Period != ReportingPeriod.Month
            ? Refusal.Invalid("weeks", $"The protocol's period is {protocol.Period.Word()}, so leave --weeks out.")
            : null;
    }
}
