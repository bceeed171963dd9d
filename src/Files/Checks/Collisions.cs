namespace Sequential.Files;

/// <summary>
/// Finds rows that share a key. All are left out, since any may be the right one, and the message says how they differ.
/// </summary>
internal static class Collisions
{
    private const int ColumnsShown = 4;

    /// <param name="rows">The table.</param>
    /// <param name="field">The field at which a collision is reported.</param>
    public static void Check<T>(RowSet<T> rows, string field)
        where T : class
    {
        var lookalikes = new Lazy<SpareColumn[]>(() => ByLikelihood(rows));
        var sharing = SharedKeys.Of(rows.Rows).SelectMany(same => ByExtraction(rows, same));
        foreach (var same in sharing.TakeWhile(_ => !rows.IsOverLimit))
        {
            var good = same.FindAll(index => rows.Rows[index].IsGood);

            // Sets with an empty arm are not counted, so two of them are no repeat.
            var repeat = good.Where(index => rows.Rows[index].Part is not 0)
                .GroupBy(index => rows.Rows[index].Part).FirstOrDefault(part => part.Count() > 1)?.ToList();
            var isOneReport = repeat is null && good.Exists(index => rows.Rows[index].Part is not null);
            if (isOneReport && good.Count == same.Count)
            {
                continue;
            }

            var pair = repeat ?? same;
            var message = isOneReport
                ? $"This row and line {rows.Rows[same.Except(good).First()].Line} are one report, which is used only whole."
                : Explain(rows, field, pair[0], pair[1], lookalikes.Value);
            rows.Problems.AddRange(
                (isOneReport ? good : same).Select(index => rows.Layout.At(field, rows.Rows[index].Line, message)));
        }
    }

    /// <summary>The rows that still share a key once those of different extractions are set apart.</summary>
    /// <remarks>
    /// A later extraction replaces an earlier one, so rows that may be of different things must not pass for that.
    /// </remarks>
    private static IEnumerable<List<int>> ByExtraction<T>(RowSet<T> rows, List<int> same)
        where T : class
    {
        var days = same.DistinctBy(index => rows.Rows[index].Extraction / TimeSpan.TicksPerDay).Count();
        var times = same.GroupBy(index => rows.Rows[index].Extraction).Select(time => time.ToList()).ToList();
        var areAlike = !rows.Spare.Any(column => (days < times.Count || column.Words.Overlaps(Vocabulary.Subject))
            && same.Select(index => column[index]).OfType<string>().Distinct().Skip(1).Any());
        return areAlike && same.TrueForAll(index => rows.Rows[index].Extraction > 0)
            ? times.Where(time => time.Count > 1)
            : [same];
    }

    /// <summary>Rows are told apart by a few words or a year, seldom by a measurement or an id.</summary>
    private static SpareColumn[] ByLikelihood<T>(RowSet<T> rows)
        where T : class =>
        [.. rows.Spare.OrderBy(column => (!PeriodOrder.HoldsYears(column), column.Numbers is not null, column.Values.Count))];

    private static string Explain<T>(RowSet<T> rows, string field, int first, int second, SpareColumn[] spare)
        where T : class
    {
        var one = rows.Rows[first];
        var other = rows.Rows[second];
        var both = $"Lines {one.Line} and {other.Line} both give {Describe(other.Key.GetValueOrDefault())}";
        var differing = Array.FindAll(spare, column => column[second] is { } value && value != column[first]);
        if (differing is not [var best, ..])
        {
            return (one.Value, other.Value) switch
            {
                (Report earlier, Report later) when earlier.ExtractedAt != later.ExtractedAt =>
                    $"{both}, and one has no {Text.Quote(rows.Layout.Find("extractedAt")?.Header ?? "")}. "
                    + "Give each extraction its time.",
                (Report earlier, Report later) when earlier != later =>
                    $"{both}, with other counts. Add them up if they are parts, or else remove the wrong one.",
                _ => $"{both}. Remove the repeat.",
            };
        }

        var also = differing.Length > 1
            ? $", and in {Listing.Of(differing[1..].Take(ColumnsShown).Select(column => column.Header))}"
            : "";
        var values = Listing.Of([best[first] ?? "", best[second] ?? ""]);
        var remedy = Remedy(rows.Layout, field, one.Key?.Period, best, best[first]);
        return $"{both}, and differ in {Text.Quote(best.Header)} ({values}){also}. {remedy}";
    }

    private static string Remedy(Layout layout, string field, string? period, SpareColumn differing, string? value)
    {
        var choose = $"--where {Text.Quote($"{differing.Header}={value}")}";
        if (period is null)
        {
            return $"Join it to the name with {Joining(field)}, or choose one with {choose}.";
        }

        if (PeriodOrder.HoldsYears(differing) && Period.Parse(period).Number <= 53)
        {
            return $"Give {Mapping($"period={differing.Header}+{layout.Find("period")?.Header}")}.";
        }

        return differing.Words.Overlaps(Vocabulary.Subject)
            ? $"If they are different studies, give {Joining("study")}; or choose one with {choose}."
            : $"If they are parts to be added up, give {Joining("stratum")}. If only one applies, choose it with {choose}.";

        string Joining(string name) =>
            Mapping(layout.Find(name) is { } used ? $"{name}={used.Header}+{differing.Header}" : $"{name}={differing.Header}");
    }

    /// <summary>The flag as it would be typed, in quotes only where a shell needs them.</summary>
    public static string Mapping(string mapping) =>
        mapping.All(letter => char.IsLetterOrDigit(letter) || letter is '=' or '+' or '_' or '.')
            ? $"--column {mapping}"
            : $"--column {Text.Quote(mapping)}";

    private static string Describe(RowKey key)
    {
        (string Label, object? Value)[] parts =
            [("study", key.Study), ("site", key.Site), ("stratum", key.Stratum), ("period", key.Period)];
        return string.Join(", ", from part in parts where part.Value is not null select $"{part.Label} '{part.Value}'");
    }
}
