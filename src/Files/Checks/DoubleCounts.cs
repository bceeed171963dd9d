namespace Sequential.Files;

/// <summary>Finds labels that divide the same events more than once, as rows by sex do beside rows by age.</summary>
/// <remarks>
/// Each such division adds up to the same events and the same size. Some sets of labels do that by chance, so a finding must be
/// unlikely even after all the ways to divide the labels that were tried.
/// </remarks>
internal sealed class DoubleCounts
{
    private const double FalseAlarms = 0.02;
    private const int FewestLabels = 4;
    private const int MostLabelSets = 50;

    /// <summary>Any sets of so few labels are tried. Among more, each division must have its rows together.</summary>
    private const int FewLabels = 16;

    private readonly List<Group> _groups;
    private readonly string[] _labels;

    /// <summary>Each label's amount over all the groups.</summary>
    private readonly Amount[] _amounts;

    private DoubleCounts(List<Group> groups, string[] labels)
    {
        _groups = groups;
        _labels = labels;
        _amounts = Array.ConvertAll(labels, label => Sum(groups.Select(group => group.Parts[label].Amount)));
    }

    /// <summary>The divisions, each as the first rows of its labels, or null if the labels make only one.</summary>
    /// <param name="groups">A sample of the file's.</param>
    /// <param name="totals">The keys of the labels that are known to be totals.</param>
    public static List<Part[]>? Find(IEnumerable<Group> groups, IReadOnlySet<string> totals)
    {
        var alike = groups.Where(group => group.Parts.Count >= FewestLabels)
            .GroupBy(group => string.Join('\n', group.Parts.Keys.Order(StringComparer.Ordinal)))
            .Take(MostLabelSets).ToList();
        foreach (var same in alike)
        {
            var first = same.First();
            var parts = first.Parts.Where(part => !totals.Contains(part.Key)).OrderBy(part => part.Value.Line);
            string[] labels = [.. parts.Select(part => part.Key)];
            var whole = same.Where(group => !labels.Any(label => group.Parts[label].HasGap)).ToList();
            var divisions = new DoubleCounts(whole, labels).ByArithmetic(FalseAlarms / alike.Count) ?? ByWords(labels);
            if (divisions is not null)
            {
                return divisions.ConvertAll(division => Array.ConvertAll(division, index => first.Parts[labels[index]]));
            }
        }

        return null;
    }

    /// <summary>Both sexes beside bands of age overlap even if they do not add up, as when some ages are unknown.</summary>
    private static List<int[]>? ByWords(string[] labels)
    {
        var sexes = Where(label => Vocabulary.Sexes.Contains(label));
        var ages = Where(label => PrintedRate.IsAgeBand(label) && !Vocabulary.WordsOf(label).Overlaps(Vocabulary.Sexes));
        return sexes.Length > 1 && ages.Length > 1 ? [sexes, ages] : null;

        int[] Where(Predicate<string> test) => [.. Enumerable.Range(0, labels.Length).Where(index => test(labels[index]))];
    }

    private static Amount Sum(IEnumerable<Amount> amounts) => amounts.Aggregate(default(Amount), (sum, next) => sum + next);

    private static bool Match(Amount one, Amount other) => one.Events == other.Events && one.Rounds(other);

    private static double LogFactorial(int count) => Enumerable.Range(1, count).Sum(factor => Math.Log(factor));

    private List<int[]>? ByArithmetic(double falseAlarms)
    {
        var all = Sum(_amounts);
        var labels = _labels.Length;
        for (var count = 2; count <= labels - 2 && all.Events > 0; count++)
        {
            if (all.Events % count != 0)
            {
                continue;
            }

            var share = new Amount(all.Events / count, all.Size / count, all.Step / count, 0);
            var logRuns = LogFactorial(labels - 1) - LogFactorial(count - 1) - LogFactorial(labels - count);
            if (Runs(share) is { } runs && logRuns + LogChance(runs) < Math.Log(falseAlarms))
            {
                return runs;
            }

            var logSets = (labels * Math.Log(count)) - LogFactorial(count);
            if (labels <= FewLabels && Sets(share) is { } sets && logSets + LogChance(sets) < Math.Log(falseAlarms))
            {
                return sets;
            }
        }

        return null;
    }

    /// <summary>The labels in their order, cut wherever they have added up to the share.</summary>
    private List<int[]>? Runs(Amount share)
    {
        List<int[]> runs = [];
        var start = 0;
        var sum = default(Amount);
        for (var index = 0; index < _amounts.Length; index++)
        {
            sum += _amounts[index];
            var nextIsCloser = index + 1 < _amounts.Length && _amounts[index + 1].Events == 0
                && Math.Abs(sum.Size + _amounts[index + 1].Size - share.Size) <= Math.Abs(sum.Size - share.Size);
            if (Match(share, sum) && !nextIsCloser)
            {
                runs.Add([.. Enumerable.Range(start, index + 1 - start)]);
                start = index + 1;
                sum = default;
            }
        }

        return start == _amounts.Length ? runs : null;
    }

    /// <summary>Sets that each add up to the share and together hold every label. Each takes the closest match left.</summary>
    private List<int[]>? Sets(Amount share)
    {
        List<int[]> sets = [];
        var left = Enumerable.Range(0, _amounts.Length).Where(index => _amounts[index].Size > 0).ToList();
        while (left is [var first, .. var others])
        {
            var closest = Completions(_amounts[first], others, 0, share).OrderBy(set => set.Miss).FirstOrDefault();
            if (closest.Labels is not { } rest)
            {
                return null;
            }

            sets.Add([first, .. rest]);
            left = [.. others.Except(rest)];
        }

        return sets;
    }

    private IEnumerable<(int[] Labels, double Miss)> Completions(Amount sum, List<int> others, int from, Amount share)
    {
        if (Match(share, sum))
        {
            yield return ([], Math.Abs(share.Size - sum.Size));
        }

        for (var next = from; next < others.Count; next++)
        {
            var more = sum + _amounts[others[next]];
            if (more.Events > share.Events || more.Size > 1.1 * share.Size)
            {
                continue;
            }

            foreach (var (labels, miss) in Completions(more, others, next + 1, share))
            {
                yield return ([others[next], .. labels], miss);
            }
        }
    }

    /// <summary>Of the divisions' all matching the first by accident. 0 if they do not match it in every group.</summary>
    private double LogChance(List<int[]> divisions)
    {
        // A label beside its own parts is a total, which is sought elsewhere.
        if (divisions.Count(division => division.Length > 1) < 2)
        {
            return 0;
        }

        var ofEvents = 0.0;
        var ofSize = double.NegativeInfinity;
        foreach (var group in _groups)
        {
            var sums = divisions.ConvertAll(division => group.Total(division.Select(index => _labels[index])));
            if (!sums.TrueForAll(sum => Match(sums[0], sum)))
            {
                return 0;
            }

            // Sizes repeat from one period to the next, so they are evidence only once, and none if the labels' are alike.
            ofEvents -= Math.Log(1 + (3.5 * Math.Sqrt(sums[0].Events)));
            var miss = sums.Max(sum => Math.Abs(sum.Size - sums[0].Size));
            var step = _labels.Min(label => group.Parts[label].Amount.Step);
            var chance = ((2 * miss) + step) / ((2.5 * Spread(group)) + double.Epsilon);
            ofSize = sums[0].Size > 0 ? Math.Max(ofSize, Math.Log(Math.Min(1, chance))) : ofSize;
        }

        // Sites or strata that were given the same sizes balance by design.
        var sizes = divisions.ConvertAll(division => division.Select(index => _amounts[index].Size).Order().ToList());
        var areMirrored = sizes.Skip(1).Any(sizes[0].SequenceEqual);
        return (divisions.Count - 1) * (ofEvents + (areMirrored || double.IsInfinity(ofSize) ? 0 : ofSize));
    }

    /// <summary>How far the sizes of two sets of as many labels would differ by chance.</summary>
    private double Spread(Group group)
    {
        var sizes = Array.ConvertAll(_labels, label => group.Parts[label].Amount.Size);
        var mean = sizes.Average();
        return Math.Sqrt(sizes.Sum(size => (size - mean) * (size - mean)));
    }
}
