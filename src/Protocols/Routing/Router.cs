namespace Sequential.Protocols;

/// <summary>Gives each study of a season its rows: its own, and for all doses the sums of the numbered ones.</summary>
internal sealed class Router(Season season, StudyFinder finder)
{
    private readonly Dictionary<string, Route> _routes = [];

    /// <param name="file">Rows whose studies <c>finder</c> named.</param>
    /// <param name="cumulative">Whether they are running totals.</param>
    /// <param name="dosesOf">The doses that were counted beside a row, if any were.</param>
    public ParsedFile<Report> Distribute(
        ParsedFile<Report> file, bool cumulative, Func<ProtocolStudy, Row<Report>, decimal?> dosesOf)
    {
        List<int> kept = [];
        OrderedDictionary<string, int> unused = [];
        var sums = new DoseSums();
        foreach (var (index, row) in file.Rows.Index())
        {
            var route = RouteOf(row.Study ?? "");
            if (route.IsInSeason)
            {
                kept.Add(index);
            }

            if (route is { AllDoses: { } all, Study.Dose: { } dose })
            {
                sums.Add(all, dose, route.DoseBefore, row);
            }
            else if (route.AllDoses is not null)
            {
                sums.AddOwn(row);
            }
            else if (!route.IsInSeason)
            {
                unused[route.Study.Name] = unused.GetValueOrDefault(route.Study.Name) + 1;
            }
        }

        var summed = sums.Rows.ToList();
        return file with
        {
            Rows = new RoutedRows(file.Rows, kept, summed, row => Complete(row, dosesOf)),
            Headers = file.Headers.Append(new("study", "study")).DistinctBy(header => header.Key).ToDictionary(),
            Problems = [.. file.Problems, .. sums.Problems(cumulative).Take(FileLimits.MaxProblems)],
            Warnings = [.. file.Warnings, .. summed.Count > 0 && file.Problems.Count > 0 ? new[] { SumsLackRows } : []],
            PassedOver =
                file.PassedOver with { WithoutStudy = unused.Count > 0 ? new(unused.Values.Sum(), [.. unused.Keys]) : null },
        };
    }

    private static Warning SumsLackRows =>
        new(DataCheck.Skipped.Word(), "The studies of all doses have the sums of only those rows that could be read.");

    private Route RouteOf(string name)
    {
        if (!_routes.TryGetValue(name, out var route))
        {
            var study = season.Find(name)?.Study ?? finder.Selected(name);
            var all = study.Comparator.Kind == ComparatorKind.Historical ? season.Find((study with { Dose = null }).Name) : null;
            route = new(study, season.Find(name) is not null, all?.Name) { DoseBefore = DoseBefore(study) };
            _routes[name] = route;
        }

        return route;
    }

    private int? DoseBefore(ProtocolStudy study) => Enumerable.Range(1, Math.Max(0, (study.Dose ?? 0) - 1))
        .Where(dose => season.Find((study with { Dose = dose }).Name) is not null)
        .Max(dose => (int?)dose);

    private Row<Report> Complete(Row<Report> row, Func<ProtocolStudy, Row<Report>, decimal?> dosesOf)
    {
        // Rows are read from many threads at once, so this must not add to the routes.
        var study = _routes.GetValueOrDefault(row.Study ?? "")?.Study ?? season.Find(row.Study ?? "")?.Study;
        var report = row.Value;
        if (study is not null && report.Doses is null && dosesOf(study, row) is { } doses)
        {
            report = report with { Doses = doses };
        }

        if (study?.Comparator.BySite == true)
        {
            report = report with { Stratum = CountedBaseline.AtSite(report.Stratum, report.Site ?? "") };
        }

        return ReferenceEquals(report, row.Value) ? row : row with { Value = report };
    }

    /// <summary>
    /// What a row's name selects, whether the season has that study, and the historical study of all its doses.
    /// </summary>
    private sealed record Route(ProtocolStudy Study, bool IsInSeason, string? AllDoses)
    {
        /// <summary>The highest lower dose that has a study of its own.</summary>
        public int? DoseBefore { get; init; }
    }
}
