namespace Sequential.Counting;

/// <summary>
/// Fills the tables of Sql/Reading/protocol.sql. Products, outcomes and studies are numbered in the protocol's order.
/// </summary>
/// <param name="protocol">The protocol.</param>
/// <param name="studies">Those of its studies that the site's tables can serve.</param>
/// <param name="layout">
/// The layout of those tables. In a case list, names stand for codes, and no baseline can be counted.
/// </param>
/// <param name="workspace">Where the tables are.</param>
internal sealed class ProtocolTables(Protocol protocol, IReadOnlyList<ProtocolStudy> studies, Layout layout, Workspace workspace)
{
    /// <summary>Longer than any life, in days.</summary>
    private const int Ever = 100_000;

    private readonly Dictionary<string, int> _products =
        protocol.Products.Index().ToDictionary(one => one.Item.Name, one => one.Index);
    private readonly Dictionary<string, int> _outcomes =
        protocol.Outcomes.Index().ToDictionary(one => one.Item.Name, one => one.Index);

    private IReadOnlyList<DateRange> BaselineRanges => layout.IsCaseList ? [] : protocol.Historical?.Ranges ?? [];

    /// <summary>The earlier product of the baseline is counted as one more product, given in the baseline's ranges.</summary>
    private CodeSet? After => layout.IsCaseList ? null : protocol.Historical?.After;

    private int AfterProduct => protocol.Products.Count;

    public void Write(ReportedPeriods reported)
    {
        WriteProducts();
        workspace.Append("outcomes", protocol.Outcomes.Select(RowOf));
        WritePatterns();
        WriteStudies();
        WriteAgeBands();
        workspace.Append(
            "periods", reported.Periods.Select(object?[] (days) => [protocol.Period.NameOf(days.From), days.From, days.To]));
        workspace.Append(
            "baseline_ranges", (After is null ? BaselineRanges : []).Select(object?[] (days) => [days.From, days.To]));

        var beforeDose = studies.Select(study => study.ControlWindow?.First ?? 0).Append(0).Min();
        var concurrentEnds = studies.Where(study => study.Comparator.Kind == ComparatorKind.Concurrent)
            .Select(study => study.ControlWindow?.Last ?? 0);
        workspace.Set(
            "earliest_day", BaselineRanges.Select(range => range.From).Append(protocol.Start.AddDays(beforeDose)).Min());
        workspace.Set("earliest_span_day", protocol.Start.AddDays(beforeDose));
        workspace.Set("last_day", reported.LastDay);
        workspace.Set(
            "longest_window", protocol.Outcomes.Select(outcome => outcome.RiskWindow.Last).Concat(concurrentEnds).Max());
        workspace.Set("highest_dose", studies.Max(study => study.Dose) ?? 0);
        workspace.Set("has_baseline", BaselineRanges.Count > 0);
        workspace.Set("is_by_sex", protocol.Population.Strata.Contains(Needs.SexPart));
        workspace.Set("enrolled_before", protocol.Population.EnrolledBefore);
        workspace.Set("enrolment_gap", protocol.Population.EnrolmentGap);
    }

    private static int BitOf(CareSetting setting) => setting switch
    {
        CareSetting.Inpatient => 1,
        CareSetting.Emergency => 2,
        _ => 4,
    };

    private static CodeSet Named(string name) => CodeSet.Empty with { Codes = new([new(null, name)], []) };

    private object?[] RowOf(ProtocolOutcome outcome)
    {
        var cleanWindow = outcome.CleanWindow is { } given ? given.Days ?? Ever : 0;
        int? settings = outcome.Settings.Count == 0 || layout.IsCaseList ? null : outcome.Settings.Sum(BitOf);
        return [_outcomes[outcome.Name], outcome.Name, cleanWindow, settings];
    }

    private void WriteProducts()
    {
        foreach (var (index, product) in protocol.Products.Index())
        {
            workspace.Append(
                "products", [[index, product.Name, product.MinGap, product.NumberedFrom ?? DateOnly.MinValue, false]]);
            workspace.Append("dosing_ranges", [[index, protocol.Start, protocol.End ?? DateOnly.MaxValue]]);
            var others = product.NumberedWith.Where(other => other != product.Name).Distinct();
            workspace.Append("numbered_with", others.Select(object?[] (other) => [index, _products[other]]));
        }

        if (After is not null)
        {
            workspace.Append("products", [[AfterProduct, "that the baseline follows", 1, DateOnly.MinValue, true]]);
            workspace.Append("dosing_ranges", BaselineRanges.Select(object?[] (days) => [AfterProduct, days.From, days.To]));
        }
    }

    private void WritePatterns()
    {
        List<object?[]> patterns = [];
        foreach (var (index, product) in protocol.Products.Index())
        {
            Add("product", index, layout.IsCaseList ? Named(product.Name) : product.Codes);
        }

        Add("product", AfterProduct, After ?? CodeSet.Empty);
        foreach (var (index, outcome) in protocol.Outcomes.Index())
        {
            Add("outcome", index, layout.IsCaseList ? Named(outcome.Name) : outcome.Codes);
        }

        workspace.Append("patterns", patterns);

        void Add(string kind, int owner, CodeSet set)
        {
            foreach (var code in set.Codes.Listed.Distinct())
            {
                patterns.Add([patterns.Count, kind, owner, code.System, code.Value, null, false]);
            }

            foreach (var code in set.Except.Listed.Distinct())
            {
                patterns.Add([patterns.Count, kind, owner, code.System, code.Value, null, true]);
            }

            foreach (var concept in layout.HasConcepts ? set.Concepts.Distinct() : [])
            {
                patterns.Add([patterns.Count, kind, owner, null, null, concept, false]);
            }
        }
    }

    private void WriteStudies()
    {
        List<object?[]> rows = [];
        foreach (var study in studies)
        {
            var product = _products[study.Product.Name];
            Add(
                study.Name,
                study.Comparator.Name,
                product,
                study.Dose,
                study.Outcome,
                study.Outcome.RiskWindow,
                study.ControlWindow);
        }

        foreach (var pair in protocol.Studies.DistinctBy(study => study.Pair))
        {
            Add(pair.Pair, "onsets", _products[pair.Product.Name], pair.Dose, pair.Outcome, new(1, protocol.OnsetDays), null);
        }

        foreach (var outcome in After is null ? [] : protocol.Outcomes)
        {
            Add(outcome.Name, "baseline", AfterProduct, null, outcome, outcome.RiskWindow, null);
        }

        workspace.Append("studies", rows);

        void Add(
            string name,
            string comparator,
            int product,
            int? dose,
            ProtocolOutcome outcome,
            RiskWindow risk,
            ControlWindow? control) =>
            rows.Add(
            [
                rows.Count, name, comparator, product, dose, _outcomes[outcome.Name],
                risk.First, risk.Last, control?.First, control?.Last,
            ]);
    }

    /// <summary>The band before the first bound has no stratum.</summary>
    private void WriteAgeBands()
    {
        List<int> bounds = [.. protocol.Population.Ages.Select(age => age.Months).DefaultIfEmpty(0)];
        workspace.Append(
            "age_bands",
            bounds.Select(object?[] (from, band) => [band, from, band + 1 < bounds.Count ? bounds[band + 1] : null]));
        if (bounds[0] > 0)
        {
            workspace.Append("age_bands", [[-1, 0, bounds[0]]]);
        }
    }
}
