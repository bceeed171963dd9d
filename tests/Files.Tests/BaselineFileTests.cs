using System.Text;
using Sequential.Statistics;

namespace Sequential.Files.Tests;

public sealed class BaselineFileTests
{
    private const string Rates =
        "outcome,stratum,rate,unit\nFever,young,1.5,per 100k py\nFever,old,3,per 100k py\nRash,,9,per dose";

    [Fact]
    public void A_table_gives_each_study_the_rates_and_the_unit_of_its_outcome()
    {
        var file = Join("study,outcome,limit\na,fever,20\nrash,,20\nc,Stroke,20", Rates);

        Assert.Equal(
            [("a", 2, "per 100000 person-years"), ("rash", 1, "per dose")],
            file.Rows.Select(row => (row.Study, row.Value.BaselineRates!.Count, row.Value.RateUnit)));
        Assert.Matches("line 4.*no rates for 'Stroke'. It has 'Fever'.*'Rash'", Assert.Single(file.Problems).ToString());
    }

    [Theory]
    [InlineData("rate_unit", "per 1000 person-years", "Keep one")]
    [InlineData("baseline_rates", "young=1", "two places")]
    public void A_study_that_says_otherwise_than_the_table_is_refused(string column, string value, string message) =>
        Assert.Contains(
            message, Assert.Single(Join($"study,outcome,limit,{column}\na,Fever,20,{value}", Rates).Problems).Message);

    [Theory]
    [InlineData("outcome,age_group,rate\nFever,young,1", "--rates-column 'stratum=age_group'")]
    [InlineData("outcome,stratum,sex,rate\nFever,young,f,1\nFever,young,m,2", "--rates-column stratum=stratum+sex")]
    [InlineData("outcome,rate,rate_unit\nFever,1,per 100000", "Must be a unit")]
    [InlineData("outcome,rate\nFever,<0.1", "suppressed")]
    public void A_table_that_could_be_misread_is_refused_with_its_own_flags(string table, string message) =>
        Assert.Contains(message, Read(table, new()).Refused());

    [Fact]
    public async Task A_window_that_only_describes_a_study_changes_nothing()
    {
        var network = new OfflineNetwork(default);
        var file = Sample.Studies("study,limit,risk_window,baseline_rates\na,20,three weeks,\nb,20,1-42,0.001").Parsed();

        var added = (await StudyImport.RunAsync(
            file, new(), (study, sent, dryRun) => Task.FromResult(network.Register(study, sent, dryRun)), default)).Value!;

        Assert.Equal([null, null], added.Studies.Select(study => study.RiskWindow));
        Assert.Equal(["a", "b"], added.Warnings.Select(warning => warning.Study));
    }

    [Fact]
    public void Every_option_is_read_in_the_files_own_numbers_and_survives_being_sent_as_json()
    {
        var rows = Sample.Studies(
            """
            study;model;limit;event_limit;history;historical_events;ratio;spending_table;tails;lower_alpha;thresholds;group_sizes
            a;conditional;;30;fixed-period;20;;;;;;
            b;binomial;25;;;;60/42;"5=0,01; 10=0,03";two;0,02;;
            c;;;;;;;;;;none 12 15;2,5
            """).Clean();

        Assert.Equal((30, History.FixedPeriod), (rows[0].Value.Design!.EventLimit, rows[0].Value.Design!.History));
        Assert.Equal((60 / 42.0, Tails.Two), (rows[1].Value.Design!.Ratio, rows[1].Value.Design!.Tails));
        Assert.Equal([new(5, 0.01), new(10, 0.03)], rows[1].Value.Design!.SpendingTable!);
        Assert.Equal([null, 12, 15], rows[2].Value.Design!.Thresholds!);
    }

    private static Outcome<ParsedFile<PublishedRate>> Read(string table, ReadOptions options) =>
        RateFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(table)), options, default);

    private static ParsedFile<Registration> Join(string studies, string table) =>
        new GivenBaseline(new(), Read(table, new() { Columns = ["rate_unit=unit"] }).Clean())
            .Apply(Sample.Studies(studies).Parsed());
}
