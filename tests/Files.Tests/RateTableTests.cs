namespace Sequential.Files.Tests;

/// <summary>Tables of rates as journals print them.</summary>
public sealed class RateTableTests
{
    private const string Years = "per 100000 person-years";

    [Theory]
    [InlineData("printed-rates", "", Years, "1-28", "tic", 5, 4.385)]
    [InlineData("zero-rate", "", Years, "1-42", "neuritis", 3, 3.806)]
    [InlineData("unit-in-header", "rate=Rate per 10,000 person-years", "per 10000 PY", "1-28", "facial palsy", 12, 11.882)]
    [InlineData("unit-in-header", "rate=Rate per 10,000 person-years", null, "1-28", "facial palsy", 12, 11.882)]
    public void A_published_table_gives_its_expected_count(
        string name, string column, string? unit, string window, string study, long observed, decimal expected)
    {
        var analysis = With($"published/{name}-rates.csv", column, unit, window).Clean($"published/{name}.csv");

        Assert.Equal((observed, expected), (analysis[study].Observed, Math.Round(analysis[study].Expected, 3)));
    }

    [Theory]
    [InlineData("published/unit-in-header-rates.csv", "rate=Rate per 10,000 person-years", "per 10000 person-years")]
    [InlineData("ir_1000_py|2", "rate=ir_1000_py", "per 1000 person-years")]
    [InlineData("Cases/million doses|2", "rate=Cases/million doses", "per 1000000 doses")]
    [InlineData("\"Rate per 10,000 (95% CI)\"|2", "rate=Rate per 10,000 (95% CI)", "per 10000")]
    [InlineData("Annual incidence per 1,000 children, 2017/2019|outcome,rate|facial palsy,2", "", "per 1000 person-years")]
    [InlineData("outcome,rate|facial palsy,2||Rates are per 100 000 person-days.", "", "per 100000 person-days")]
    public void A_table_that_names_another_unit_is_refused(string table, string column, string unit) =>
        Assert.Contains($"which is {unit}.", With(table, column, Years, "1-28").Refused("published/unit-in-header.csv"));

    [Theory]
    [InlineData("12.4 (10.9 to 14.1)", 12.4)]
    [InlineData("12·4 (10·9–14·1)", 12.4)]
    [InlineData("1·092", 1.092)]
    [InlineData("12.4 [10.9, 14.1]", 12.4)]
    [InlineData("12,4 (10,9; 14,1)", 12.4)]
    [InlineData("12.4 (95% CI 10.9-14.1)", 12.4)]
    [InlineData("12.4; 95% CI, 10.9-14.1", 12.4)]
    [InlineData("1 240 (1 090 to 1 410)", 1240)]
    [InlineData("2 (<1 to 5)†", 2)]
    [InlineData("12.4 ± 0.8", 12.4)]
    [InlineData("12.4*", 12.4)]
    public void The_rate_is_the_number_before_its_interval(string cell, decimal rate) =>
        Assert.Equal(rate, Read($"outcome,rate|a,\"{cell}\"").Only().Rate.Rate);

    [Theory]
    [InlineData("35 (12.4)")]
    [InlineData("35 (10.9 to 14.1)")]
    [InlineData("10.9-14.1")]
    [InlineData("12.4 per 1000")]
    public void A_number_that_may_not_be_the_rate_is_refused(string cell) =>
        Assert.Contains("is not a number", Read($"outcome,rate|a,{cell}").Refused());

    [Theory]
    [InlineData("outcome,stratum,rate|a,5-11,1|,12-17,2|b,5-11,3|,12-17,4", "")]
    [InlineData("outcome,stratum,rate|a,,|,5-11,1|,12-17,2|b,,|,5-11,3|,12-17,4", "")]
    [InlineData("outcome,db,stratum,rate|a,x,5-11,1|,,12-17,2|,y,5-11,9|b,x,5-11,3|,,12-17,4", "where db=x")]
    [InlineData("Table 1|outcome,5-11,12-17,All ages|a,1 (0.5-2),2,9|b,3,4,9", "")]
    [InlineData("stratum,a,b|5-11,1,3|12-17,2,4", "column rate=a..b; column outcome=header")]
    [InlineData("outcome,stratum,events,person_years|a,5-11,1,100000|a,12-17,1,50000|b,5-11,6,200000|b,12-17,4,100000", "")]
    [InlineData("stratum,a,b,person_days|5-11,1,3,36525000|12-17,2,4,36525000", "column events=a|b; column outcome=header")]
    public void Every_layout_gives_the_same_rates(string table, string flags)
    {
        var rates = Read(table, flags).Clean().Where(row => row.Value.Fault is null)
            .Select(row => (row.Study, row.Value.Rate.Stratum, row.Value.Rate.Rate));

        Assert.Equal([("a", "5-11", 1m), ("a", "12-17", 2m), ("b", "5-11", 3m), ("b", "12-17", 4m)], rates.ToHashSet());
    }

    [Fact]
    public void A_column_for_each_age_joins_the_stratum_beside_it() => Assert.Equal(
        ["Women/<5", "Women/≥65 years", "Men/<5", "Men/≥65 years"],
        Read("outcome,sex,<5,≥65 years|a,Women,1,2|,Men,3,4", "column stratum=sex")
            .Clean().Select(row => row.Value.Rate.Stratum));

    [Theory]
    [InlineData(null)]
    [InlineData("per 1000 person-months")]
    public void Events_beside_person_time_give_the_same_count_in_any_unit(string? unit)
    {
        var study = With("events,person_years|30,200000", "", unit, null).Clean("period,person_years,observed|1,10000,2").Study;

        Assert.Equal(1.5m, Math.Round(study.Expected, 9));
    }

    [Fact]
    public void A_rate_that_was_left_out_refuses_only_the_report_that_needs_it()
    {
        const string Table = "outcome,stratum,rate|a,young,2|a,old,<1|b,young,0";
        const string Header = "study,stratum,period,doses,observed|";

        Assert.Contains("'a', 'old' on line 3 is suppressed", Assert.Single(Read(Table).Parsed().PassedOver.InWords()));
        Assert.Contains("no baseline rate for stratum 'old'", With(Table, "", Years, "1-28").Refused(Header + "a,old,1,9,0"));
        Assert.Contains("no rate above 0 for 'b'", With(Table, "", Years, "1-28").Refused(Header + "b,young,1,9,0"));
    }

    [Fact]
    public void Names_match_across_dashes_and_apostrophes_and_a_miss_names_the_nearest()
    {
        const string Table = "outcome,stratum,rate|Bell’s palsy,5–11,2|Guillain–Barré,5–11,3";
        const string Header = "study,stratum,period,doses,observed|";

        With(Table, "", Years, "1-28").Clean(Header + "Bell's palsy,5-11,1,90000,0|guillain-barré,5 - 11,1,90000,0");
        Assert.Contains(
            "nearest is 'Guillain–Barré'", With(Table, "", Years, "1-28").Refused(Header + "Guillain-Barre,5-11,1,9,0"));
        Assert.Contains("nearest is '5–11'", With(Table, "", Years, "1-28").Refused(Header + "Bell's palsy,5-11y,1,9,0"));
    }

    [Theory]
    [InlineData("per 100.000 person-years", Years)]
    [InlineData("per 100,000 people per year", Years)]
    [InlineData("per 100 000 population/year", Years)]
    [InlineData("/100000/year", Years)]
    [InlineData("per year per 100,000 inhabitants", Years)]
    [InlineData("Annual incidence per 100k", Years)]
    [InlineData("per hundred thousand patient years at risk", Years)]
    [InlineData("per 10^5 PYAR", Years)]
    [InlineData("per 10⁵ person-yrs", Years)]
    [InlineData("cases/1e5 py", Years)]
    [InlineData("per 1000 PYs", "per 1000 person-years")]
    [InlineData("per 1000 person-months", "per 1000 person-months")]
    [InlineData("per person_week", "per person-week")]
    [InlineData("per 100 000 vaccinations", "per 100000 doses")]
    [InlineData("per 1M doses administered", "per 1000000 doses")]
    [InlineData("per 100,000", null)]
    [InlineData("per 100,000 people", null)]
    [InlineData("per 1.500 person-years", null)]
    [InlineData("per 0 doses", null)]
    public void A_unit_is_read_in_its_everyday_spellings(string text, string? unit) =>
        Assert.Equal(unit, RateUnit.Parse(text)?.ToString());

    [Fact]
    public void Person_time_meets_a_rate_in_its_own_unit()
    {
        var analysis = With("rate|10", "", "per 100.000 person-years", null).Clean("files/person-years.csv");

        Assert.Equal((7, 5m), (analysis.Study.Observed, analysis.Study.Expected));
    }

    private static Outcome<ParsedFile<PublishedRate>> Read(string table, string flags = "") =>
        RateFile.Read(Analysis.Open(table), Analysis.Options(flags).Read, default);

    private static Analysis With(string table, string column, string? unit, string? window) => new(50)
    {
        Baseline = new(
            new() { RateUnit = unit, RiskWindow = window }, Read(table, column == "" ? "" : $"column {column}").Clean()),
    };
}
