namespace Sequential.Protocols;

/// <summary>A protocol expanded into ordinary studies. The same protocol and baseline always give the same ones.</summary>
public sealed class Season
{
    internal const int MostProblems = 100;

    private readonly Dictionary<string, SeasonStudy> _byName;

    private Season(Protocol protocol, SeasonBaseline baseline, List<SeasonStudy> studies, IReadOnlyList<Warning> warnings)
    {
        Protocol = protocol;
        Baseline = baseline;
        Studies = studies;
        Warnings = warnings;
        _byName = studies.ToDictionary(study => Name.Fold(study.Name));
    }

    public Protocol Protocol { get; }

    public SeasonBaseline Baseline { get; }

    /// <summary>In the order of <see cref="Protocol.Studies"/>.</summary>
    public IReadOnlyList<SeasonStudy> Studies { get; }

    /// <summary>Where the baseline had to be repaired.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Finds every fault that takes no solve.</summary>
    public static Outcome<Season> Of(Protocol protocol, SeasonBaseline baseline)
    {
        var baselines = new BaselineSource(protocol, baseline);
        var expanded = protocol.Studies.Select(study => new StudyExpansion(protocol, study, baselines).Expand()).ToList();

        // One wrong line is wrong for many studies.
        var problems = expanded.SelectMany(study => study.Refusal?.Problems ?? []).Distinct().Take(MostProblems).ToList();
        if (problems.Count > 0)
        {
            return Refusal.Invalid([.. problems.OrderBy(problem => problem.Line)]);
        }

        return new Season(
            protocol, baseline, [.. expanded.Select(study => study.Value).OfType<SeasonStudy>()], [.. baselines.Warnings]);
    }

    /// <summary>Reads and expands a protocol's text.</summary>
    public static Outcome<Season> Of(string text, SeasonBaseline baseline)
    {
        var protocol = ProtocolFile.Read(text);
        return protocol.IsRefused ? protocol.Refusal : Of(protocol.Value, baseline);
    }

    public SeasonStudy? Find(string study) => _byName.GetValueOrDefault(Name.Fold(study));

    /// <summary>Checks every study, and only if all are good registers them. Doing it again completes what was cut off.</summary>
    public async Task<Outcome<ImportedStudies>> RegisterAsync(
        ImportOptions options, Register register, CancellationToken cancellation)
    {
        // A row's line is its study's place in the list, by which a refusal finds its way back to the protocol.
        var file = new ParsedFile<Registration>(
            [.. Studies.Select((study, index) => new Row<Registration>(index, study.Name, study.Registration))],
            [],
            new Dictionary<string, string>());
        var imported = await StudyImport.RunAsync(file, options with { SkipInvalid = false }, register, cancellation);
        return imported.IsRefused
            ? imported.Refusal with { Problems = [.. imported.Refusal.Problems.Select(Locate)] }
            : imported.Value with { Warnings = [.. Warnings, .. imported.Value.Warnings] };

        Problem Locate(Problem problem) => problem.Line is { } index
            ? Studies[(int)index].Locate(Refusal.Invalid([problem with { Line = null }])).Problems[0]
            : problem;
    }
}
