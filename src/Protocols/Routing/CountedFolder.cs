namespace Sequential.Protocols;

/// <summary>What one run of <c>count</c> wrote at one site, checked against its manifest.</summary>
internal sealed class CountedFolder
{
    private readonly IReadOnlyDictionary<string, InputFile> _files;
    private readonly Dictionary<DoseKey, long> _doses = [];

    private CountedFolder(Manifest manifest, IReadOnlyDictionary<string, InputFile> files)
    {
        Manifest = manifest;
        _files = files;
    }

    public Manifest Manifest { get; }

    /// <summary>As its reports give it.</summary>
    public DateTimeOffset ExtractedAt => new(Manifest.ExtractedAt, TimeOnly.MinValue, TimeSpan.Zero);

    /// <summary>Before a period is whole, a folder has only its baseline.</summary>
    public bool HasReports { get; private set; }

    public string ManifestName => _files[Manifest.FileName].Name;

    public InputFile this[string name] => _files[name];

    /// <param name="folder">Its name, with a slash at its end unless it is empty.</param>
    /// <param name="files">Its files, by their own names.</param>
    public static Outcome<CountedFolder> Read(string folder, IReadOnlyDictionary<string, InputFile> files)
    {
        var manifest = Manifest.Read(
            files[Manifest.FileName].FromStart(),
            name => files.TryGetValue(name, out var file) ? Manifest.ChecksumOf(file.FromStart()) : null);
        if (manifest.IsRefused)
        {
            return Refusal.Invalid(
                [.. manifest.Refusal.Problems.Select(problem => problem with { Field = "", File = folder + problem.Field })]);
        }

        var doses = CountedTable.Read(
            files[Manifest.DosesFile],
            ["product", "dose", "period", "stratum", "doses"],
            row => (Key: KeyOf(row), Doses: row.Count("doses")));
        if (doses.IsRefused)
        {
            return doses.Refusal;
        }

        var counted = new CountedFolder(manifest.Value, files) { HasReports = HasRows(files[Manifest.ReportsFile]) };
        foreach (var (key, count) in doses.Value)
        {
            foreach (var sum in new[] { key, key with { Dose = null } }.Distinct())
            {
                counted._doses[sum] = counted._doses.GetValueOrDefault(sum) + count;
            }
        }

        return counted;

        static DoseKey KeyOf(CountedTable row) => new(
            row.Name("product"),
            ProductReading.ParseDoseNumber(row.OptionalName("dose") ?? ""),
            row.Name("period"),
            row.OptionalName("stratum"));
    }

    public static Outcome<List<CountedRow>> ReadBaseline(InputFile file, string? site) => CountedTable.Read(
        file,
        ["outcome", "stratum", "events", "person_days"],
        row => new CountedRow(
            site ?? row.OptionalName("site"),
            row.Name("outcome"),
            row.OptionalName("stratum"),
            row.Count("events"),
            row.Count("person_days")));

    public Outcome<List<CountedRow>> ReadBaseline() => ReadBaseline(_files[Manifest.BaselineFile], Manifest.Site);

    /// <summary>The doses behind a report, which give its figures per dose. A concurrent set is of days, and has none.</summary>
    public decimal? DosesOf(ProtocolStudy study, Report report) => study.Comparator.Kind == ComparatorKind.Concurrent
        ? null
        : _doses.GetValueOrDefault(new(study.Product.Name, study.Dose, report.Period ?? "", report.Stratum));

    private static bool HasRows(InputFile file)
    {
        using var text = new StreamReader(file.FromStart(), leaveOpen: true);
        text.ReadLine();
        return !string.IsNullOrWhiteSpace(text.ReadLine());
    }

    private readonly record struct DoseKey(string Product, int? Dose, string Period, string? Stratum);
}
