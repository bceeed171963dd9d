namespace Sequential.Protocols;

/// <summary>
/// The days of onset and the chart reviews that came with some reports. Of each site, the latest extraction's stand.
/// </summary>
internal sealed class Supplements(Season season, StudyFinder finder)
{
    private readonly Dictionary<string, Dictionary<string, SiteOnsets>> _onsetsByPair = [];
    private readonly Dictionary<string, List<ReviewedCases>> _reviewsByStudy = [];

    private Protocol Protocol => season.Protocol;

    /// <summary>Whether a table's name says that it holds days of onset, and no reports.</summary>
    public static bool AreOnsets(InputFile table) => table.Name.EndsWith(Manifest.OnsetsFile, StringComparison.OrdinalIgnoreCase);

    public Refusal? Add(SiteFiles input)
    {
        var latest = input.Folders.OrderByDescending(folder => folder.Manifest.ExtractedAt)
            .DistinctBy(folder => Name.Fold(folder.Manifest.Site));
        var refusals = latest.Select(folder => AddOnsets(folder) ?? AddReviews(folder))
            .Concat(input.Tables.Where(AreOnsets).Select(AddOnsets));
        return refusals.FirstOrDefault(refusal => refusal is not null);
    }

    /// <summary>A study's submission, with what stands beside its reports.</summary>
    public Submission AttachTo(Submission submission)
    {
        if (season.Find(submission.Study ?? "")?.Study is not { } study)
        {
            return submission;
        }

        string[] parts = [.. Protocol.Population.Strata, .. study.Comparator.BySite ? ["site"] : Array.Empty<string>()];
        return submission with
        {
            Onsets = _onsetsByPair.TryGetValue(study.Pair, out var sites)
                ? [.. sites.Values.SelectMany(site => site.ToOnsets())]
                : null,
            ReviewedCases = _reviewsByStudy.GetValueOrDefault(study.Name),
            StratumParts = submission.StratumParts ?? (parts.Length > 0 ? new(parts) : null),
        };
    }

    private Refusal? AddOnsets(CountedFolder folder)
    {
        var site = folder.Manifest.Site;
        foreach (var pair in season.Studies.Select(study => study.Study.Pair).Distinct())
        {
            OnsetsOf(pair, site, folder.ExtractedAt);
        }

        return CountedTable.Read(
            folder[Manifest.OnsetsFile],
            ["pair", "stratum", "day", "events"],
            row => Add(OnsetsOf(row.Name("pair"), site, folder.ExtractedAt), row)).Refusal;
    }

    /// <summary>A site's own table says of each outcome in it that the pairs without a row have had no events.</summary>
    private Refusal? AddOnsets(InputFile table) => CountedTable.Read(table, ["day", "events"], row =>
    {
        var cells =
            new StudyCells(null, row.OptionalName("product"), row.OptionalName("dose"), row.OptionalName("outcome"), null, false);
        var found = finder.Find(cells);
        var study = found.IsRefused
            ? throw new FormatException(found.Refusal.Problems[0].Message)
            : finder.Selected(found.Value.Spelling);
        var site = row.OptionalName("site");
        var extractedAt = row.OptionalName("extracted_at") is { } date
            ? UtcTime.Parse(date) ?? throw new FormatException($"{Text.Quote(date)} is not a time. {UtcTime.Fault}")
            : (DateTimeOffset?)null;
        foreach (var product in Protocol.Products)
        {
            product.Doses.ToList()
                .ForEach(dose => OnsetsOf((study with { Product = product, Dose = dose }).Pair, site, extractedAt));
        }

        return Add(OnsetsOf(study.Pair, site, extractedAt), row);
    }).Refusal;

    private bool Add(SiteOnsets? onsets, CountedTable row)
    {
        var day = row.Count("day");
        if (day < 1 || day > Protocol.OnsetDays)
        {
            throw new FormatException($"The day must be from 1 to {Protocol.OnsetDays}, which is the protocol's onset_days.");
        }

        onsets?.Add(row.OptionalName("stratum"), (int)day, row.Count("events"));
        return onsets is not null;
    }

    /// <summary>Null if a later extraction of this site has been read.</summary>
    private SiteOnsets? OnsetsOf(string pair, string? site, DateTimeOffset? extractedAt)
    {
        _onsetsByPair.TryAdd(pair, []);
        var sites = _onsetsByPair[pair];
        var key = Name.Fold(site ?? "");
        if (!sites.TryGetValue(key, out var known) || known.ExtractedAt < extractedAt)
        {
            known = new(site, extractedAt, Protocol.OnsetDays);
            sites[key] = known;
        }

        return known.ExtractedAt > extractedAt ? null : known;
    }

    private Refusal? AddReviews(CountedFolder folder)
    {
        var reviews = CountedTable.Read(folder[Manifest.ReviewsFile], ["study", "arm", "confirmed", "rejected"], row => (
            Study: row.Name("study"),
            Cases: new ReviewedCases
            {
                Site = folder.Manifest.Site,
                Arm = Words.Parse<Arm>(row.OptionalName("arm")),
                Confirmed = row.Count("confirmed"),
                Rejected = row.Count("rejected"),
                ExtractedAt = folder.ExtractedAt,
            }));
        foreach (var (study, cases) in reviews.Value ?? [])
        {
            _reviewsByStudy.TryAdd(study, []);
            _reviewsByStudy[study].Add(cases);
        }

        return reviews.Refusal;
    }

    /// <summary>One extraction's events of one pair, by stratum and day.</summary>
    private sealed class SiteOnsets(string? site, DateTimeOffset? extractedAt, int days)
    {
        private readonly OrderedDictionary<string, long[]> _byStratum = [];

        public DateTimeOffset? ExtractedAt => extractedAt;

        public void Add(string? stratum, int day, long events)
        {
            _byStratum.TryAdd(stratum ?? "", new long[days]);
            _byStratum[stratum ?? ""][day - 1] += events;
        }

        /// <summary>A site without events says so with zeros.</summary>
        public IEnumerable<Onsets> ToOnsets() => _byStratum.DefaultIfEmpty(new("", new long[days])).Select(stratum => new Onsets
        {
            Site = site,
            Stratum = stratum.Key.Length > 0 ? stratum.Key : null,
            ExtractedAt = extractedAt,
            EventsByDay = stratum.Value,
        });
    }
}
