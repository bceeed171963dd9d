namespace Sequential.Files;

/// <summary>Finds the columns that no field uses although they would change the result.</summary>
internal sealed class SpareColumns(RowSet<Report> rows)
{
    /// <summary>A column with more values names no products or outcomes, unless its header says so.</summary>
    private const int FewValues = 20;

    /// <summary>A results column with one of these words is no input.</summary>
    private static readonly string[] Results =
        ["rr", "llr", "irr", "lower", "upper", "ci", "se", "value", "pvalue", "alpha", "age"];

    private IEnumerable<(int Index, RowKey Key, Report Report)> Good =>
        from row in rows.Rows.Index()
        where row.Item.IsGood
        select (row.Index, row.Item.Key.GetValueOrDefault(), row.Item.Value!);

    /// <param name="lacksRatio">Whether the file has cases and controls, but no word on their ratio.</param>
    /// <param name="lacksCompleteness">Whether it has observed counts, but no word on their completeness.</param>
    public void Check(bool lacksRatio, bool lacksCompleteness)
    {
        foreach (var column in rows.Spare.Where(column => column.Values.Count > 0))
        {
            if (CheckCumulative(column))
            {
                continue;
            }

            if (column.Numbers is not { } numbers || column.Words.Overlaps(Vocabulary.Subject))
            {
                CheckSubject(column);
            }
            else if (!column.Words.Overlaps(Results) && lacksRatio && CouldBeRatio(column, numbers))
            {
                Warn(column, "This could be the controls per case, for which the design's ratio is used instead. "
                    + $"If it is, give {Mapping("ratio")}.");
            }
            else if (!column.Words.Overlaps(Results) && lacksCompleteness && CouldBeCompleteness(numbers))
            {
                Warn(column, "This could be the completeness, without which all the data count as complete. "
                    + $"If it is, give {Mapping("completeness")}.");
            }

            string Mapping(string field) => Collisions.Mapping($"{field}={column.Header}");
        }
    }

    private bool CheckCumulative(SpareColumn column)
    {
        var isFlag = Vocabulary.SaysCumulative(column.Words) && column.Values.All(value => Truths.Parse(value) is not null);
        var running = column.Values.Count > FewValues ? 0 : column.Values.Count(isFlag ? SaysYes : SaysRunningTotal);
        var all = running == column.Values.Count;
        var agrees = rows.Options.Cumulative ? all : running == 0;
        if (!isFlag && running == 0)
        {
            return false;
        }

        if (agrees)
        {
            return true;
        }

        var fault = column.Problem(running switch
        {
            0 => "This says that the counts are not running totals, but --cumulative says that they are.",
            _ when all => "This says that the counts are running totals. Give --cumulative.",
            _ => "This says that only some rows are running totals. Read each kind apart, with --where and --cumulative.",
        });
        if (isFlag || all)
        {
            rows.RefuseFile(DataCheck.RunningTotals, fault);
        }
        else
        {
            rows.Concerns.Warn(DataCheck.RunningTotals, fault);
        }

        return true;

        static bool SaysYes(string value) => Truths.Parse(value) == true;

        static bool SaysRunningTotal(string value) => Vocabulary.WordsOf(value) is { Count: <= 2 } words
            && Vocabulary.SaysCumulative(words) && !words.Overlaps(["non", "not"]);
    }

    /// <summary>A header can say that a column names products or outcomes. So can expected counts that change with it.</summary>
    private void CheckSubject(SpareColumn column)
    {
        var named = column.Words.Overlaps(Vocabulary.Subject)
            && (column.Numbers is null || column.Words.Count == 1 || column.Words.Overlaps(["id", "code"]));
        if (column.Values.Count < 2
            || (!named && (column.Values.Count > FewValues || column.Values.Any(value => char.IsAsciiDigit(value[0])))))
        {
            return;
        }

        var mixed = Enumerable.Range(0, rows.Rows.Count)
            .Where(index => rows.Rows[index].IsGood && !Cell.IsMissingMark(column[index]))
            .GroupBy(index => GroupOf(rows.Rows[index].Key.GetValueOrDefault()))
            .Select(source => source.GroupBy(index => column[index] ?? "", StringComparer.OrdinalIgnoreCase).ToList())
            .FirstOrDefault(kinds => kinds.Count > 1
                && (named || AreFarApart(kinds.Select(kind => kind.Select(index => rows.Rows[index].Value?.Expected)))));
        if (mixed is not null)
        {
            var others = rows.Spare.Where(other => other == column || other.Words.Overlaps(Vocabulary.Subject))
                .Select(other => other.Header);
            var study = string.Join('+', rows.Layout.Find("study") is { } used ? [used.Header, column.Header] : others);
            rows.Concerns.Warn(DataCheck.Columns, column.Problem(
                $"One study pools the rows of {Listing.Of(mixed.Select(kind => kind.Key))}. If those are different products or "
                + $"outcomes, give {Collisions.Mapping($"study={study}")}, or choose one with --where.",
                rows.Rows[mixed[1].First()].Line));
        }

        RowKey GroupOf(RowKey key) => named ? new(key.Study) : key with { Period = null };

        static bool AreFarApart(IEnumerable<IEnumerable<decimal?>> kinds) =>
            kinds.Min(kind => kind.Max()) is > 0 and var low && kinds.Max(kind => kind.Min()) > 5 * low;
    }

    // Not a count of rows, a total or an estimate, which the row's own numbers explain.
    private bool CouldBeRatio(SpareColumn column, IReadOnlyList<decimal> numbers)
    {
        var sample = Good.Select(row => (row.Index, row.Key, row.Report, Value: SpareColumn.Number(column[row.Index])))
            .Where(row => row is { Value: not null, Report.Cases: not null }).Take(100).ToList();
        return numbers.All(number => number is > 0 and <= 100) && sample.Count > 0
            && !sample.TrueForAll(row => row.Value == (decimal?)row.Report.Cases + row.Report.Controls)
            && !sample.TrueForAll(row => $"{row.Value}" == row.Key.Period)
            && !(sample.Count > 2 && sample.TrueForAll(row => row.Value - row.Index == sample[0].Value - sample[0].Index))
            && !column.Words.Overlaps(
                [.. Vocabulary.Week, .. Vocabulary.Month, .. Vocabulary.Quarter, "id", "look", "test", "dose"]);
    }

    private bool CouldBeCompleteness(IReadOnlyList<decimal> numbers)
    {
        var least = numbers.Min();
        var most = numbers.Max();
        var arePercentages = most == 100 && least is > 1 and < 100;
        var areShares = least >= 0 && numbers.Any(number => number is > 0 and < 1);
        var nearlyComplete = most is >= 0.3m and < 1 && rows.Layout.Find("expected") is null;
        return arePercentages || (areShares && (most == 1 || nearlyComplete));
    }

    private void Warn(SpareColumn column, string concern) => rows.Concerns.Warn(DataCheck.Columns, column.Problem(concern));
}
