using Sequential.Statistics;

namespace Sequential.Files.Tests;

public sealed class ExpansionTests
{
    /// <summary>400,000 doses at 20 and 900,000 at 10 per 100,000 person-years, for 21 days each.</summary>
    private const double OneDose = ((400_000 * 20) + (900_000 * 10)) * 21 / 365.25 / 100_000;

    private static readonly string Counted = Written.ProtocolWith(
        ("rates: rates.csv", "from: 2023-01-01, to: 2023-12-31"),
        ("  fracture: {risk_window: 1-42, negative_control: true, design: {limit: 300}}\n", ""),
        ("400000, 30+: 900000", "400000, 30+: 100000"));

    /// <summary>The rate is the same in both strata, so 80% of the expected count rests on 10 events.</summary>
    private static readonly SeasonBaseline Lopsided = new()
    {
        Counted =
        [
            new("North", "myocarditis", "12-29", 4, 4_000_000), new("South", "myocarditis", "12-29", 6, 6_000_000),
            new("North", "myocarditis", "30+", 190, 190_000_000),
        ],
    };

    [Fact]
    public void A_limit_is_what_the_planned_doses_would_bring()
    {
        var season = Written.SeasonOf(Written.Protocol);

        Assert.Equal(OneDose, LimitOf(season, "alpha/dose-2/myocarditis/historical"), 5);
        Assert.Equal(2 * OneDose, LimitOf(season, "alpha/myocarditis/historical"), 1e-5);

        // Twice the risk window's events, and those of a control window twice as long.
        Assert.Equal(Math.Ceiling(4 * OneDose), LimitOf(season, "alpha/dose-1/myocarditis/self"));
        Assert.Equal(300, LimitOf(season, "alpha/dose-1/fracture/self"));
    }

    [Fact]
    public void A_study_is_described_and_filed_by_its_protocol()
    {
        var study = Written.SeasonOf(Written.Protocol).Study("alpha/dose-2/fracture/self").Registration;

        Assert.Equal(
            ("alpha", "fracture", "season-2025/self", true), (study.Product, study.Outcome, study.Family, study.NegativeControl));
        Assert.Equal(["North", "South"], study.Sites);
        Assert.Equal((Model.Binomial, 1, Spending.Wald, 3),
            (study.Design?.Model, study.Design?.Ratio, study.Design?.Spending, study.Design?.MinEvents));
    }

    [Fact]
    public void An_outcomes_design_comes_before_a_products_and_that_before_a_comparators()
    {
        var season = Written.SeasonOf(Written.ProtocolWith(
            ("43-84}", "43-84, design: {alpha: 0.01, min_events: 4, null_rr: 1.1}}"),
            ("Vaccine A,", "Vaccine A, design: {alpha: 0.02, min_events: 5},"),
            ("limit: 300", "limit: 300, alpha: 0.03, dispersion: 2")));

        var self = season.Study("alpha/fracture/self").Registration.Design;

        Assert.Equal((0.03, 5, 1.1, null), (self?.Alpha, self?.MinEvents, self?.NullRr, self?.Dispersion));
        Assert.Equal(2, season.Study("alpha/fracture/historical").Registration.Design?.Dispersion);
    }

    [Fact]
    public void One_number_of_doses_is_split_as_the_person_time_is_or_else_evenly()
    {
        var published = Written.SeasonOf(Written.ProtocolWith(("{12-29: 400000, 30+: 900000}", "1000")));
        var counted =
            Written.SeasonOf(Counted.Replace("{12-29: 400000, 30+: 100000}", "1000", StringComparison.Ordinal), Lopsided);
        var (even, weighted) =
            (published.Study("alpha/dose-1/myocarditis/historical"), counted.Study("alpha/dose-1/myocarditis/historical"));

        Assert.Equal([500, 500], even.Plan?.Strata.Select(stratum => stratum.Doses));
        Assert.Contains("evenly", even.LimitSource);
        Assert.Equal([50, 950], weighted.Plan?.Strata.Select(stratum => stratum.Doses));
        Assert.Contains("person-time", weighted.LimitSource);
        Assert.Equal(200, weighted.Registration.Design?.HistoricalEvents);
    }

    [Fact]
    public void A_counted_baseline_is_worth_its_effective_events()
    {
        var study = Written.SeasonOf(Counted, Lopsided).Study("alpha/dose-1/myocarditis/historical").Registration;

        // 1 / (0.8² / 10 + 0.2² / 190) is 15.57.
        Assert.Equal((Model.Conditional, History.FixedPeriod, 15),
            (study.Design?.Model, study.Design?.History, study.Design?.HistoricalEvents));
        Assert.Equal([36.525m, 36.525m], study.BaselineRates?.Select(rate => rate.Rate));
        Assert.Equal(10.5, study.Design?.Limit);
    }

    [Fact]
    public void Uptake_that_rests_on_few_baseline_events_gets_a_warning()
    {
        var planned = Counted.Replace("400000, 30+: 100000", "25000, 30+: 475000", StringComparison.Ordinal);
        var study = Written.SeasonOf(planned, Lopsided).Study("alpha/dose-1/myocarditis/historical");

        Assert.Null(study.UptakeWarning(Running(young: 1, old: 9)));
        Assert.Contains("200 effective events, but with the real uptake the baseline is worth 15",
            study.UptakeWarning(Running(8, 2))?.Message);

        Study Running(decimal young, decimal old) => new()
        {
            Name = study.Name,
            Design = study.Registration.Design ?? new(),
            Expected = young + old,
            ByStratum = [new("12-29", 0, null, young, null, null, null, null), new("30+", 0, null, old, null, null, null, null)],
        };
    }

    [Fact]
    public void A_stratum_without_baseline_events_takes_the_rate_over_all()
    {
        var baseline = new SeasonBaseline
        {
            Counted =
            [new(null, "myocarditis", "12-29", 0, 1_000_000), new(null, "myocarditis", "30+", 20, 9_000_000)]
        };

        var season = Written.SeasonOf(Counted, baseline);

        Assert.Equal(73.05m, season.Study("alpha/myocarditis/historical").Registration.BaselineRates?[0].Rate);
        Assert.Contains("'12-29'", Assert.Single(season.Warnings).Message);
    }

    [Fact]
    public void With_rates_by_site_a_stratum_is_a_sites_own()
    {
        var season =
            Written.SeasonOf(Counted.Replace("2023-12-31", "2023-12-31, by_site: true", StringComparison.Ordinal), Lopsided);
        var file = Written.File("a.csv", "site,period,stratum,observed,person_days|South,2025-W36,12-29,0,100");

        var row = Assert.Single(SeasonReports.Read(season, [file], new(), default).Good().File.Rows);

        Assert.Equal("12-29 South", row.Value.Stratum);
        Assert.Contains(season.Find(row.Study ?? "")?.Registration.BaselineRates
            ?? [], rate => rate.Stratum == row.Value.Stratum);
    }

    [Theory]
    [InlineData("12-29: 4", "12-30: 4", 7, "nearest is '12-29'")]
    [InlineData(", planned_doses: {12-29: 400000, 30+: 900000}", "", 7, "need a limit")]
    [InlineData("  myocarditis:", "  gbs:", 9, "no rates for 'gbs'")]
    [InlineData("min_events: 3", "min_events: 0", 14, "at least 1")]
    [InlineData("self: {control_window: 43-84}\ndesign: {spending: wald,", "concurrent: {control_window: 43-84}\ndesign: {", 13,
        "spending")]
    public void What_keeps_many_studies_from_being_made_is_said_once(string old, string wrong, int line, string says)
    {
        var problem = Season.Of(Written.ProtocolWith((old, wrong)), Written.Rates).OnlyProblem();

        Assert.Equal(line, problem.Line);
        Assert.Contains(says, problem.Message);
    }

    [Fact]
    public void A_table_that_the_protocol_names_must_come_with_it() =>
        Assert.Contains("opens no path", Season.Of(Written.Protocol, SeasonBaseline.None).OnlyProblem().Message);

    [Theory]
    [InlineData("alpha/myocarditis/historical", "", "2025-09-06", "2026-03-07")]
    [InlineData("alpha/myocarditis/self", "", "2025-12-27", "2026-05-09")]
    [InlineData("alpha/myocarditis/historical", "lag: 3\n", "2025-09-09", "2026-03-10")]
    [InlineData("alpha/myocarditis/self", "follow_until: 2026-06-01\n", "2025-12-27", "2026-06-01")]
    public void A_study_waits_for_its_windows_and_its_late_records(string study, string keys, string first, string last)
    {
        var dates = Written.SeasonOf(keys + Written.Protocol).Study(study).Dates;

        Assert.Equal(new(DateOnly.Parse(first, null), DateOnly.Parse(last, null)), dates);
    }

    [Fact]
    public void Only_added_products_and_outcomes_need_no_amendment()
    {
        var stored = Written.SeasonOf(Written.Protocol);
        var added = Changes(("products:", "products:\n  beta: {planned_doses: 100000}"));
        var changed = Changes(("limit: 300", "limit: 400"));
        var corrected = ProtocolChanges.Between(stored, Written.SeasonOf(Written.Protocol, Written.Rates with
        {
            Published = [Written.Rates.Published[0] with { Rate = 21 }, .. Written.Rates.Published.Skip(1)],
        }));

        Assert.Empty(Changes(("products:", "# The vaccines.\nproducts:")).InWords());
        Assert.Equal((4, false), (added.Added.Count, added.NeedsAmendment));
        Assert.Equal(new("outcomes.fracture.design.limit", "300", "400"), Assert.Single(changed.Keys));
        Assert.Equal(6, changed.Changed.Count);
        Assert.True(Changes(("1-21}", "1-21, clean_window: 90}")).NeedsAmendment);
        Assert.Equal(["baselineRates", "limit"], corrected.Changed.Select(change => change.Option).Distinct());

        ProtocolChanges Changes((string, string) edit) =>
            ProtocolChanges.Between(stored, Written.SeasonOf(Written.ProtocolWith(edit)));
    }

    private static double LimitOf(Season season, string study) => season.Study(study).Registration.Design?.Limit ?? 0;
}
