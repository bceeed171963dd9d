using System.Globalization;

namespace Sequential.Files;

/// <summary>Finds rows of totals, which would count events twice, or register a study that cannot be deleted.</summary>
/// <remarks>A total with no parts beside it is the only report of its events, and is kept.</remarks>
internal static class TotalRows
{
    // These need no arithmetic. "All" does, since it is also acute lymphoblastic leukaemia.
    private static readonly HashSet<string> Labels = ["total", "totals", "subtotal", "grand total", "all sites", "all ages"];

    public static void CheckStudies(RowSet<Registration> rows) => RefuseLabelled(rows, Breakdown.ByStudy);

    public static void CheckReports(RowSet<Report> rows, IReadOnlyList<Period> periods)
    {
        if (!rows.Concerns.Runs(DataCheck.Totals))
        {
            return;
        }

        foreach (var breakdown in new[] { Breakdown.BySite, Breakdown.ByStratum })
        {
            if (rows.Layout.Find(breakdown.Field) is not null)
            {
                CheckParts(rows, breakdown, periods);
            }
        }

        if (PeriodApart(periods) is { } apart)
        {
            foreach (var sum in new Sums(rows.Rows, Breakdown.ByPeriod).OfAllOthers([$"{apart}"]))
            {
                Warn(rows, Breakdown.ByPeriod, sum);
            }
        }
    }

    /// <summary>Some tables give the whole year as period 0 or 99.</summary>
    private static long? PeriodApart(IReadOnlyList<Period> periods) =>
        periods.Select(period => period.Number).OfType<long>().Order().ToList() switch
        {
            [_, .., var lastButOne, var last] when last > lastButOne + 1 => last,
            [0, _, _, ..] => 0,
            _ => null,
        };

    /// <summary>A national series may end its weeks on another day than the states do. Null if no dates share a week.</summary>
    private static Breakdown? ByWeek(Breakdown breakdown, IReadOnlyList<Period> periods)
    {
        var weeks = periods.Where(period => period.Kind == PeriodKind.Date).Select(period => $"{period}")
            .ToDictionary(day => day, day => $"{DateOnly.Parse(day, CultureInfo.InvariantCulture).DayNumber / 7}");
        return weeks.Values.Distinct().Count() == weeks.Count
            ? null
            : breakdown with
            {
                GroupOf = key => breakdown.GroupOf(key with { Period = weeks.GetValueOrDefault(key.Period ?? "") }),
            };
    }

    private static void CheckParts(RowSet<Report> rows, Breakdown breakdown, IReadOnlyList<Period> periods)
    {
        var sums = new Sums(rows.Rows, breakdown);
        var isLabelled = RefuseLabelled(rows, breakdown);
        var totals = isLabelled ? [] : sums.Find(SaysTotal);
        RefuseOrWarn(rows, breakdown, totals);
        if (!isLabelled && totals.Count == 0 && ByWeek(breakdown, periods) is { } weekly)
        {
            new Sums(rows.Rows, weekly).Find(_ => false).ForEach(sum => Warn(rows, breakdown, sum));
        }

        HashSet<string> known = [.. Labels, .. totals.Select(total => Name.Fold(total.Label))];
        if (DoubleCounts.Find(sums.Groups, known) is { } divisions)
        {
            WarnOfDivisions(rows, breakdown, divisions);
        }
    }

    private static void WarnOfDivisions(RowSet<Report> rows, Breakdown breakdown, List<Part[]> divisions)
    {
        var named = divisions.Select(division => $"those of {Listing.Of(division.Select(part => part.Label))}");
        var kept = divisions.Where(division => division.Length > 1).MinBy(division => division.Length) ?? [];
        var filters = kept.Select(part => $"--where {Text.Quote($"{HeaderOf(rows.Layout, breakdown)}={part.Label}")}");
        rows.Concerns.Warn(DataCheck.Totals, rows.Layout.At(
            breakdown.Field,
            divisions[1][0].Line,
            $"These rows seem to divide the same events in {divisions.Count} ways, and each event would count that often: "
            + $"{string.Join("; and ", named)}. Keep one breakdown, as with {string.Join(' ', filters)}."));
    }

    private static bool SaysTotal(string label) => label.Length == 0 || Vocabulary.WordsOf(label).Overlaps(Vocabulary.Total);

    /// <summary>Refuses the sums that also have a total's name, and warns of the rest.</summary>
    private static void RefuseOrWarn(RowSet<Report> rows, Breakdown breakdown, List<Sum> sums)
    {
        foreach (var sum in sums)
        {
            if (sum.AddsUp && SaysTotal(sum.Label))
            {
                var subject = sum.Label.Length == 0 ? $"The row without a {breakdown.Field}" : Text.Quote(sum.Label);
                Refuse(rows, breakdown, label => label == Name.Fold(sum.Label), $"{subject} is the sum of {sum.Parts}.");
            }
            else
            {
                Warn(rows, breakdown, sum);
            }
        }
    }

    private static void Warn(RowSet<Report> rows, Breakdown breakdown, Sum sum)
    {
        var subject = sum.Label.Length == 0
            ? $"The row without a {breakdown.Field}"
            : $"The {breakdown.Field} {Text.Quote(sum.Label)}";
        rows.Concerns.Warn(DataCheck.Totals, rows.Layout.At(
            breakdown.Field,
            sum.Line,
            $"{subject} {(sum.AddsUp ? "is" : "may be")} the sum of {sum.Parts}, whose events would then count twice. "
            + Advice(rows.Layout, breakdown, sum.Label)));
    }

    private static bool RefuseLabelled<T>(RowSet<T> rows, Breakdown breakdown)
        where T : class =>
        rows.Rows.Exists(row => row.Key is { } key && Labels.Contains(breakdown.KeyOf(key)))
        && Refuse(rows, breakdown, Labels.Contains, null);

    /// <returns>Whether any row was refused.</returns>
    private static bool Refuse<T>(RowSet<T> rows, Breakdown breakdown, Func<string, bool> isTotal, string? fault)
        where T : class
    {
        var keyed = rows.Rows.Where(row => row.Key is not null).Select(row => (row.Line, Key: row.Key.GetValueOrDefault()));
        var withParts =
            keyed.Where(row => !isTotal(breakdown.KeyOf(row.Key))).Select(row => breakdown.GroupOf(row.Key)).ToHashSet();
        var totals = keyed.Where(row => isTotal(breakdown.KeyOf(row.Key)) && withParts.Contains(breakdown.GroupOf(row.Key)))
            .Take(FileLimits.MaxProblems + 1).ToList();
        foreach (var (line, key) in totals.Where(_ => rows.Concerns.Runs(DataCheck.Totals)))
        {
            var label = breakdown.LabelOf(key);
            var message =
                $"{fault ?? $"{Text.Quote(label)} looks like the sum of other rows."} {Advice(rows.Layout, breakdown, label)}";
            rows.Concerns.Refuse(DataCheck.Totals, rows.Layout.At(breakdown.Field, line, message));
            rows.TotalLines.Add(line);
        }

        return totals.Count > 0;
    }

    private static string Advice(Layout layout, Breakdown breakdown, string label) =>
        $"Leave it out with --where {Text.Quote($"{HeaderOf(layout, breakdown)}!={label}")}.";

    private static string HeaderOf(Layout layout, Breakdown breakdown) =>
        layout.Find(breakdown.Field) is { Cells: [_] } column ? column.Header : breakdown.Field;
}
