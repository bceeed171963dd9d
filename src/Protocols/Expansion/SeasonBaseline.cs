namespace Sequential.Protocols;

/// <summary>The baseline that is given beside a protocol. A server stores it as JSON, with the protocol's text.</summary>
public sealed record SeasonBaseline
{
    public static SeasonBaseline None { get; } = new();

    /// <summary>The rows of the table that the protocol names as its <c>rates</c>.</summary>
    public IReadOnlyList<RateRow> Published { get; init; } = [];

    /// <summary>The rows of the sites' <c>baseline.csv</c>.</summary>
    public IReadOnlyList<CountedRow> Counted { get; init; } = [];

    /// <summary>Reads a table of published rates, of which every row must be good.</summary>
    public static Outcome<SeasonBaseline> OfRates(Stream table, ReadOptions options, CancellationToken cancellation) =>
        RateFile.Read(table, options, cancellation).Select(file => OfRates(file.Rows));

    public static SeasonBaseline OfRates(IEnumerable<Row<PublishedRate>> rows) => new()
    {
        Published = [.. rows.Select(RateRow.Of)],
    };

    /// <summary>Reads what the sites counted: the folders that <c>count</c> wrote, or tables like their baseline.csv.</summary>
    /// <remarks>
    /// A baseline is fixed at registration, so of a site's several folders the first that was extracted counts.
    /// </remarks>
    public static Outcome<SeasonBaseline> OfCounts(
        Protocol protocol, IReadOnlyList<InputFile> files, IReadOnlyList<DataCheck> allowed)
    {
        var input = SiteFiles.Sort(files);
        if (input.IsRefused)
        {
            return input.Refusal;
        }

        if (input.Value.Mismatch(protocol, allowed, []) is { } mismatch)
        {
            return mismatch;
        }

        var tables = input.Value.Folders.OrderBy(folder => folder.Manifest.ExtractedAt)
            .DistinctBy(folder => Name.Fold(folder.Manifest.Site))
            .OrderBy(folder => folder.Manifest.Site, StringComparer.Ordinal)
            .Select(folder => folder.ReadBaseline())
            .Concat(input.Value.Tables.Select(table => CountedFolder.ReadBaseline(table, site: null)))
            .ToList();
        return tables.Find(table => table.IsRefused)?.Refusal is { } refusal
            ? refusal
            : new SeasonBaseline { Counted = [.. tables.SelectMany(table => table.Value ?? [])] };
    }

    internal GivenBaseline ToGiven() => new(
        new(),
        [
            .. Published.Select(row => row.ToRow()),
        ]);
}

/// <summary>A published rate.</summary>
/// <param name="For">The outcome or the study that has it, or null for all.</param>
/// <param name="Stratum">Null for reports that name none.</param>
/// <param name="Rate">The events for one unit.</param>
/// <param name="Unit">Null if the protocol gives it.</param>
public sealed record RateRow(string? For, string? Stratum, decimal Rate, string? Unit)
{
    /// <inheritdoc cref="PublishedRate.Events"/>
    public long? Events { get; init; }

    /// <inheritdoc cref="PublishedRate.PersonDays"/>
    public decimal? PersonDays { get; init; }

    /// <inheritdoc cref="PublishedRate.Heading"/>
    public UnitHeading? Heading { get; init; }

    /// <inheritdoc cref="PublishedRate.Fault"/>
    public string? Fault { get; init; }

    internal static RateRow Of(Row<PublishedRate> row) => new(
        row.Study, row.Value.Rate.Stratum, row.Value.Rate.Rate, row.Value.Unit)
    {
        Events = row.Value.Events,
        PersonDays = row.Value.PersonDays,
        Heading = row.Value.Heading,
        Fault = row.Value.Fault,
    };

    internal Row<PublishedRate> ToRow() => new(0, For, new(new() { Stratum = Stratum, Rate = Rate }, Unit)
    {
        Events = Events,
        PersonDays = PersonDays,
        Heading = Heading,
        Fault = Fault,
    });
}

/// <summary>The events and the days at risk that a site counted. The site is null if its file did not name it.</summary>
public sealed record CountedRow(string? Site, string Outcome, string? Stratum, long Events, long PersonDays);
