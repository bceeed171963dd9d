namespace Sequential.Protocols;

/// <summary>A file that is read under a protocol.</summary>
/// <param name="Name">What messages call it. Files of one folder share the part before the last slash.</param>
/// <param name="Content">It is seekable, and stays open.</param>
public sealed record InputFile(string Name, Stream Content);

/// <summary>The reports in one or more files, each with the study that it is for.</summary>
public sealed class SeasonReports
{
    private readonly JoinedFiles _files;
    private readonly ImportOptions _options;

    private SeasonReports(JoinedFiles files, ParsedFile<Report> file, ImportOptions options)
    {
        _files = files;
        _options = options;
        File = file;
    }

    /// <summary>All the rows as one file. Its lines mean nothing until <see cref="Locate"/> has restated them.</summary>
    public ParsedFile<Report> File { get; }

    /// <summary>The options as they were given, with what the protocol implies.</summary>
    public ImportOptions Options => _options;

    public static Outcome<SeasonReports> Read(
        Season season, IReadOnlyList<InputFile> files, ImportOptions options, CancellationToken cancellation)
    {
        if (Conflict(season.Protocol, options) is { } conflict)
        {
            return conflict;
        }

        options = options with { Read = options.Read with { Weeks = season.Protocol.Period.Weeks() ?? options.Read.Weeks } };
        var finder = new StudyFinder(season);
        List<(string Name, ParsedFile<Report> File)> parsed = [];
        foreach (var file in files)
        {
            var read = ReportFile.Read(file.Content, options.Read, finder.Find, cancellation);
            if (read.IsRefused)
            {
                return read.Refusal.In(file.Name);
            }

            parsed.Add((file.Name, read.Value));
        }

        var joined = new JoinedFiles(parsed);
        var routed = new Router(season, finder).Distribute(joined.File, options.Read.Cumulative, (_, _) => null);
        return new SeasonReports(joined, routed, options);
    }

    /// <summary>Checks every study's reports, and only if all are good gives them to the studies.</summary>
    public async Task<Outcome<ImportedReports>> ImportAsync(Submit submit, CancellationToken cancellation) =>
        Locate(await ReportImport.RunAsync(File, _options, submit, cancellation));

    /// <summary>Gives each problem and warning of an import of <see cref="File"/> its own file and line.</summary>
    public Outcome<ImportedReports> Locate(Outcome<ImportedReports> imported) => _files.Locate(imported);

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
