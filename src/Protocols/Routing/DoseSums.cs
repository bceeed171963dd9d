namespace Sequential.Protocols;

/// <summary>Adds up the rows of numbered doses for the historical study of all doses.</summary>
internal sealed class DoseSums
{
    private const int CompletenessDecimals = 12;

    private readonly OrderedDictionary<Key, Sum> _sums = [];
    private readonly HashSet<Extraction> _withOwnRows = [];
    private readonly HashSet<(Extraction Extraction, int Dose)> _doses = [];
    private readonly List<(Extraction Extraction, int Dose, long Line)> _needed = [];
    private readonly List<(Extraction Extraction, Problem Problem)> _problems = [];

    /// <summary>The memory that the sums of these rows take, at about 600 bytes for a sum of two doses.</summary>
    public static long BytesFor(Season season, IReadOnlyList<Row<Report>> rows)
    {
        var summed = season.Studies.Select(study => study.Study)
            .Where(study => study is { Dose: not null, Comparator.Kind: ComparatorKind.Historical })
            .Where(study => season.Find((study with { Dose = null }).Name) is not null)
            .Select(study => study.Name)
            .ToHashSet();
        return summed.Count == 0 ? 0 : 300L * rows.Count(row => summed.Contains(row.Study ?? ""));
    }

    /// <summary>Notes that an extraction has its own rows for a study of all doses, which then needs no sums.</summary>
    public void AddOwn(Row<Report> row) => _withOwnRows.Add(Extraction.Of(row.Study ?? "", row.Value));

    /// <param name="study">The study of all doses.</param>
    /// <param name="dose">The row's dose.</param>
    /// <param name="doseBefore">The highest lower dose that the season studies too, if there is one.</param>
    /// <param name="row">The row.</param>
    public void Add(string study, int dose, int? doseBefore, Row<Report> row)
    {
        var key = new Key(Extraction.Of(study, row.Value), Name.Fold(row.Value.Stratum ?? ""), row.Value.Period ?? "");
        var bit = UInt128.One << dose;
        if (_doses.Add((key.Extraction, dose)) && doseBefore is { } before)
        {
            _needed.Add((key.Extraction, before, row.Line));
        }

        if (!_sums.TryGetValue(key, out var sum))
        {
            _sums[key] = new(row.Line, bit, row.Value);
        }
        else if ((sum.Doses & bit) != 0)
        {
            Refuse(key, row.Line, "Another file gives this dose, site, stratum and period too. Give each extraction its time.");
        }
        else if (Add(sum.Report, row.Value) is { } both)
        {
            _sums[key] = new(sum.Line, sum.Doses | bit, both);
        }
        else
        {
            Refuse(key, row.Line, "Its doses' rows cannot be added up for all doses, since they fill in different columns.");
        }
    }

    public IEnumerable<Row<Report>> Rows =>
        from sum in _sums
        where !_withOwnRows.Contains(sum.Key.Extraction)
        select new Row<Report>(sum.Value.Line, sum.Key.Extraction.Study, sum.Value.Report);

    /// <summary>Where a sum would be wrong.</summary>
    /// <param name="cumulative">Whether the rows are running totals.</param>
    public IEnumerable<Problem> Problems(bool cumulative)
    {
        var used = _sums.Where(sum => !_withOwnRows.Contains(sum.Key.Extraction)).ToList();
        return _problems.Where(one => !_withOwnRows.Contains(one.Extraction)).Select(one => one.Problem)
            .Concat(SentApart())
            .Concat(ExtractedApart(used))
            .Concat(cumulative ? EndedTotals(used) : []);
    }

    // Nobody has a second dose without a first, so its rows must have been sent by themselves.
    private IEnumerable<Problem> SentApart() =>
        from needed in _needed
        where !_doses.Contains((needed.Extraction, needed.Dose)) && !_withOwnRows.Contains(needed.Extraction)
        select new Problem("dose", $"This extraction has no rows of dose {needed.Dose}, so the sum for all doses would lose it. "
            + "Send a site's doses together, or give rows for all doses.")
        {
            Line = needed.Line,
        };

    // A later extraction replaces an earlier one, so a sum of dose 2 alone would replace that of dose 1.
    private IEnumerable<Problem> ExtractedApart(List<KeyValuePair<Key, Sum>> sums) =>
        from same in sums.GroupBy(sum => sum.Key with { Extraction = sum.Key.Extraction with { At = null } })
        let inOrder = same.OrderBy(sum => sum.Key.Extraction.At).ToList()
        from pair in inOrder.Zip(inOrder.Skip(1))
        where Numbers(pair.First.Value.Doses & ~pair.Second.Value.Doses)
            .Any(dose => !_doses.Contains((pair.Second.Key.Extraction, dose)))
        select new Problem("extractedAt", "An earlier extraction of this period has a dose that this one lacks altogether, "
            + "so the sum for all doses would lose it. Give a site's doses one extracted_at, or give rows for all doses.")
        {
            Line = pair.Second.Value.Line,
        };

    private static IEnumerable<Problem> EndedTotals(List<KeyValuePair<Key, Sum>> sums) =>
        from series in sums.GroupBy(sum => sum.Key with { Period = "" })
        let inOrder = series.OrderBy(sum => Period.Parse(sum.Key.Period)).Select(sum => sum.Value).ToList()
        from pair in inOrder.Zip(inOrder.Skip(1))
        where (pair.First.Doses & ~pair.Second.Doses) != 0
        select new Problem("period", "Running totals are added up for all doses, so this period needs a row for each dose "
            + "that an earlier period has.")
        {
            Line = pair.Second.Line,
        };

    private static IEnumerable<int> Numbers(UInt128 doses) => doses == 0
        ? []
        : Enumerable.Range(1, ProtocolLimits.DoseNumber).Where(dose => (doses & (UInt128.One << dose)) != 0);

    /// <summary>Null unless both have the same measures.</summary>
    private static Report? Add(Report one, Report other)
    {
        if (ReportColumns.Amounts.Any(column => column.AmountIn(one) is null != column.AmountIn(other) is null))
        {
            return null;
        }

        return one with
        {
            Observed = one.Observed + other.Observed,
            Expected = one.Expected + other.Expected,
            Exposed = one.Exposed + other.Exposed,
            Doses = one.Doses + other.Doses,
            PersonDays = one.PersonDays + other.PersonDays,
            PersonYears = one.PersonYears + other.PersonYears,
            Completeness = CompletenessOf(one, other),
        };
    }

    /// <summary>The mean by exposure, with which the sum expects as many events as its parts.</summary>
    private static decimal? CompletenessOf(Report one, Report other)
    {
        var whole = ExposureOf(one) + ExposureOf(other);
        if (one.Completeness == other.Completeness || whole == 0)
        {
            return one.Completeness;
        }

        var known = (ExposureOf(one) * (one.Completeness ?? 1)) + (ExposureOf(other) * (other.Completeness ?? 1));
        return decimal.Round(known / whole, CompletenessDecimals);

        static decimal ExposureOf(Report report) =>
            report.Expected ?? report.Exposed ?? report.PersonDays ?? report.PersonYears ?? report.Doses ?? 0;
    }

    private void Refuse(Key key, long line, string message) =>
        _problems.Add((key.Extraction, new("dose", message) { Line = line }));

    /// <summary>What one site sent for one study at one time.</summary>
    private readonly record struct Extraction(string Study, string Site, DateTimeOffset? At)
    {
        public static Extraction Of(string study, Report report) => new(study, Name.Fold(report.Site ?? ""), report.ExtractedAt);
    }

    private readonly record struct Key(Extraction Extraction, string Stratum, string Period);

    /// <summary>The line of the first row, a bit for each dose that is in it, and the counts.</summary>
    private readonly record struct Sum(long Line, UInt128 Doses, Report Report);
}
