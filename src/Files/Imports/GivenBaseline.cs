using Sequential.Statistics;

namespace Sequential.Files;

/// <summary>
/// Rates, a unit, a window and a delay that are given beside the studies, for each that compares with a baseline.
/// </summary>
/// <param name="shared">What is the same for all.</param>
/// <param name="table">Rates by study or outcome, if there are any.</param>
public sealed class GivenBaseline(Registration shared, IReadOnlyList<Row<PublishedRate>>? table)
{
    private readonly RateTable? _table = table is null ? null : new(table);

    public ParsedFile<Registration> Apply(ParsedFile<Registration> file)
    {
        var rows = file.Rows.Select(row => (Row: row, Whole: Apply(row.Study ?? "", row.Value))).ToList();
        return file with
        {
            Rows = [.. from one in rows where !one.Whole.IsRefused select one.Row with { Value = one.Whole.Value! }],
            Problems =
            [
                .. file.Problems,
                .. from one in rows from problem in one.Whole.Refusal?.Problems ?? [] select problem with { Line = one.Row.Line },
            ],
        };
    }

    /// <summary>What a study says itself is never overruled: where the two differ, it is refused.</summary>
    public Outcome<Registration> Apply(string study, Registration own)
    {
        var timed = StudyOptions.Join(study, own, shared, OptionTopic.Timing);
        return timed.IsRefused ? timed : WithBaseline(study, timed.Value);
    }

    /// <summary>A design from the command line, with the ratio that the windows given beside it imply.</summary>
    public StudyDesign WithRatio(StudyDesign design) => SelfControl.DesignOf(shared with { Design = design }) ?? design;

    private Outcome<Registration> WithBaseline(string study, Registration own)
    {
        if (own.Design?.Model == Model.Binomial)
        {
            // Rates are for the other studies of a file. Windows say when this one's cases and controls are complete.
            var hasWindow = (own.RiskWindow ?? shared.RiskWindow) is not null;
            var windows =
                new Registration { RiskWindow = shared.RiskWindow, ReportingDelay = hasWindow ? shared.ReportingDelay : null };
            return StudyOptions.Join(study, own, windows, OptionTopic.Baseline);
        }

        List<Problem> problems = [];
        var published = _table?.For(study, own.Outcome) ?? [];
        var window = One("riskWindow", RiskWindow.Parse, [own.RiskWindow, shared.RiskWindow]);
        var unit = One("rateUnit", RateUnit.Parse, [own.RateUnit, shared.RateUnit, .. published.Select(row => row.Unit)])
            ?? RateTable.ImpliedUnit(published, hasWindow: window is not null);
        if (RateTable.UnitFault(published, RateUnit.Parse(unit)) is { } fault)
        {
            problems.Add(new("rateUnit", fault));
        }

        var usable = published.Where(row => row.Fault is null).Select(row => row.In(RateUnit.Parse(unit))).ToList();
        var rates = new[] { own.BaselineRates, shared.BaselineRates, usable }.Where(given => given is [_, ..]).ToList();
        if (rates.Count > 1)
        {
            problems.Add(new("baselineRates", $"The rates of {Text.Quote(study)} are given in two places. Keep one."));
        }
        else if (rates.Count == 0 && _table is not null)
        {
            problems.Add(new("baselineRates", _table.NoRatesFault(own.Outcome ?? study, published)));
        }

        var whole = own with
        {
            BaselineRates = rates.FirstOrDefault(),
            RateUnit = unit,
            RiskWindow = window,
            ReportingDelay = One("reportingDelay", ReportingDelay.Parse, [own.ReportingDelay, shared.ReportingDelay]),
            EventsBy = Words.Parse<EventsBy>(One("eventsBy", word => word, [own.EventsBy?.Word(), shared.EventsBy?.Word()])),
        };
        return problems.Count > 0 ? Refusal.Invalid(problems) : whole;

        string? One(string field, Func<string, object?> parse, IEnumerable<string?> texts)
        {
            var given = texts.OfType<string>().DistinctBy(text => parse(text)?.ToString() ?? text).ToList();
            if (given.Count > 1)
            {
                problems.Add(new(field, $"{Text.Quote(study)} is given {Listing.Of(given)}. Keep one."));
            }

            return given.FirstOrDefault();
        }
    }
}
