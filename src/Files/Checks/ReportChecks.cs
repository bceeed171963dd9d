namespace Sequential.Files;

/// <summary>Looks for the ways in which a table of valid rows can still be misread.</summary>
internal static class ReportChecks
{
    /// <summary>Each piece of evidence halves the chance of a false alarm, roughly.</summary>
    private const int EnoughForRunningTotals = 8;

    public static void Run(RowSet<Report> rows, Dates dates, bool lacksRatio, bool lacksCompleteness)
    {
        var periods =
            rows.Rows.Select(row => row.Key?.Period).OfType<string>().Distinct().ToDictionary(text => text, Period.Parse);
        new PeriodOrder(rows, [.. periods.Values]).Check(dates);
        Collisions.Check(rows, "period");
        TotalRows.CheckReports(rows, [.. periods.Values]);

        // A column that makes rows collide has been named already.
        if (!rows.IsOverLimit)
        {
            new SpareColumns(rows).Check(lacksRatio, lacksCompleteness);
        }

        CheckBlankRatios(rows);
        CheckBlankCompleteness(rows);
        if (!rows.Options.Cumulative)
        {
            CheckRunningTotals(rows, periods);
        }
    }

    /// <summary>What a Poisson report's expected count comes from, in its own unit.</summary>
    public static decimal? Exposure(this Report report) => report.Observed is null
        ? null
        : report.Expected ?? report.Exposed ?? report.PersonDays ?? report.PersonYears ?? report.Doses;

    // R and pandas both write a ratio that could not be worked out as a missing one.
    private static void CheckBlankRatios(RowSet<Report> rows)
    {
        if ((rows.Layout.Find("ratio") ?? rows.Layout.Find("caseProbability") ?? rows.Layout.Find("controlExposed"))
            is not { } column)
        {
            return;
        }

        var studies =
            rows.Rows.Where(row => row is { Value: not null, Part: not null }).Select(row => row.Key?.Study).ToHashSet();

        // The ratio of a row without events changes nothing.
        if (rows.Rows.Find(row => row is { Value: { Cases: > 0 } or { Cases: 0, Controls: > 0 }, Part: null }
                && studies.Contains(row.Key?.Study))
            is { Value: not null } blank)
        {
            rows.Concerns.Warn(DataCheck.Columns, rows.Layout.At(
                column.Field.Name, blank.Line, "Other rows of this study have a ratio, and this one gets the design's."));
        }
    }

    // Beside expected counts that are taken as they are, the column may be blank throughout.
    private static void CheckBlankCompleteness(RowSet<Report> rows)
    {
        if (rows.Layout.Find("completeness") is null)
        {
            return;
        }

        var studies = rows.Rows.Where(row => row.Value is { Expected: not null, Completeness: not null })
            .Select(row => row.Key?.Study).ToHashSet();
        rows.Problems.AddRange(
            from row in rows.Rows
            where row.Value is { Expected: not null, Completeness: null } && studies.Contains(row.Key?.Study)
            select rows.Layout.At(
                "completeness", row.Line, "Other rows of this study have a value. Write 1 if the data are complete."));
    }

    private static void CheckRunningTotals(RowSet<Report> rows, Dictionary<string, Period> periods)
    {
        var named = ReportColumns.Amounts.Select(amount => rows.Layout.Find(amount.Name))
            .FirstOrDefault(column => Vocabulary.SaysCumulative(Vocabulary.WordsOf(column?.Header ?? "")));
        if (named is not null)
        {
            rows.Concerns.Warn(DataCheck.RunningTotals, rows.Layout.At(
                named.Field.Name, null, "The header suggests running totals. If they are, give --cumulative."));
        }
        else if (periods.Count > 2 && SeriesIfNoneFalls(rows, periods) is { } series
            && RunningTotals.Evidence(series) >= EnoughForRunningTotals)
        {
            rows.Concerns.Warn(DataCheck.RunningTotals, new("", RunningTotals.Advice));
        }
    }

    /// <summary>Ordinary counts fall within a few rows, so an ordinary file is spared the sorting.</summary>
    private static IEnumerable<IEnumerable<Tally>>? SeriesIfNoneFalls(RowSet<Report> rows, Dictionary<string, Period> periods)
    {
        Dictionary<RowKey, List<(Period Period, Tally Tally)>> sources = [];
        foreach (var row in rows.Rows)
        {
            if (row is { Key: { Period: { } text } key, Value: { } report })
            {
                var period = periods[text];
                var source = key with { Period = null };
                var tally = new Tally(report.Observed ?? report.Cases ?? 0, report.Controls ?? 0, report.Exposure() ?? 0);
                var series = sources.GetValueOrDefault(source) ?? (sources[source] = []);
                if (series is [.., var last] && (last.Period < period ? tally.IsBelow(last.Tally) : last.Tally.IsBelow(tally)))
                {
                    return null;
                }

                series.Add((period, tally));
            }
        }

        return sources.Values.Select(series => series.OrderBy(one => one.Period).Select(one => one.Tally).ToList());
    }
}
