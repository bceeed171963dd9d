namespace Sequential.Files.Tests;

/// <summary>Each kind of misreading under other headers, words and languages, and the clean files that look like it.</summary>
public sealed class MisreadingTests
{
    private const string Sites = "period,site,observed,expected|", Strata = "period,stratum,observed,expected|";

    [Theory]
    [InlineData(Sites + "1,Nord,6,2|1,Süd,3,2|1,Bund,9,4", "totals", "'Bund' is the sum")]
    [InlineData(Sites + "1,全国,9,4.33|1,東,6,2.17|1,西,3,2.17", "totals", "'全国' is the sum")]
    [InlineData(Strata + "1,0-17,7,3.1|1,18-64,11,6.25|1,65+,4,2.5|1,18+,15,8.75", "totals", "sum of '18-64', '65+'")]
    [InlineData(
        Sites + "1,A,11,6.25|1,B,4,2.5|1,West,15,8.75|1,C,9,3.17|1,D,7,8.01|1,E,2,1.2",
        "totals", "'West' is the sum of 'A', 'B'")]
    [InlineData(Sites + "1,A,6,2|1,B,3,2|1,Overall,14,5", "totals", "'Overall' may be the sum")]
    [InlineData("period,site,stratum,observed,expected|1,A,f,2,1|1,A,m,3,1|1,B,f,4,1.5|1,Land,,9,3.5", "totals", "'Land'")]
    [InlineData("period,observed,expected|1,3,2.5|2,1,1.5|3,2,2|99,6,6", "totals", "period '99'")]
    [InlineData("period,observed,expected|51,3,2.5|52,1,1.5|1,2,2|2,0,1", "periods", "Period 1 follows 52")]
    [InlineData("period,observed,expected|01012024,3,2.5|01152024,1,1.5", "periods", "--period-format mmddyyyy")]
    [InlineData("period,observed,expected|20249,3,2.5|202410,1,1.5", "periods", "yyyyww")]
    [InlineData("period,observed,expected|45337,3,2.5|45344,1,1.5", "periods", "excel")]
    [InlineData("period,observed,expected|Dec-21,3,2.5|Dec-22,1,1.5|Dec-23,1,1", "periods", "days without a year")]
    [InlineData("period,observed,expected|2023,3,2.5|2204,1,1.5", "future", "2204 looks mistyped")]
    [InlineData("period,observed,expected|1,1,1|2,3,2|3,3,3.1|4,6,4|5,7,5.2", "running-totals", "never fall")]
    [InlineData("period,observed,expected|5,7,5.2|4,6,4|3,3,3.1|2,3,2|1,1,1", "running-totals", "never fall")]
    [InlineData("period,Impfstoff,observed,expected|1,A,1,1|2,B,2,1", "columns", "pools the rows of 'A', 'B'")]
    [InlineData("period,haittavaikutus,observed,expected|1,kuume,9,9.5|2,GBS,2,0.5", "columns", "'kuume', 'GBS'")]
    [InlineData("period,observed,expected,andel|1,1,1,1|2,0,1,0.4", "columns", "complete")]
    [InlineData("period,observed,expected|1,3,2.5|2,1,2.4|3,2,2.6|4,3,0.025", "expected", "out of line")]
    [InlineData("period,observed,expected|1,3,2.5|2,1,2.4|3,2,2.6|4,0,0.0025", "expected", "earlier ones, such as 2.4")]
    [InlineData("period,observed,expected|1,0,0.3|2,1,15", "expected", "earlier ones, such as 0.3")]
    [InlineData("period,observed,expected|1,130,120", "leap", "alone adds 120")]
    [InlineData(Sites + "1,St. Mary's,1,1|2,St Marys,0,1", "spelling", "looks like")]
    public void What_is_suspicious_is_used_with_a_warning_that_strict_refuses_and_allow_lifts(
        string file, string check, string message)
    {
        var warning = new Analysis(100).OnlyWarning(file);
        var strict = new Analysis(100);

        Assert.Equal(check, warning.Check);
        Assert.Contains(message, warning.Message);
        Assert.Contains($"--allow {check}", strict.Refused(file, "strict; skip-invalid"));
        Assert.Empty(strict.Study.Looks!);
        strict.Clean(file, $"strict; allow {check}");
    }

    [Theory]
    [InlineData(Sites + "1,Nord,6,2|1,Süd,3,2|1,Gesamt,9,4", "totals")]
    [InlineData(Strata + "1,Tous âges,9,4|1,18-64,9,4", "totals")]
    [InlineData(Sites + "1,A,6,2|1,Total,7,4", "totals")]
    [InlineData("jahr,period,observed,expected|2024,52,1,1|2025,1,1,1", "periods")]
    [InlineData("period,observed,expected|25122023,1,1|1012024,1,1", "periods")]
    [InlineData("period,observed,expected|202452,1,1|20251,1,1", "periods")]
    [InlineData("period,observed,expected|122023,1,1|12024,1,1", "periods")]
    [InlineData("period,observed,expected|1707955200,1,1", "periods")]
    [InlineData("period,observed,expected|Jan-07,1,1|Jan-14,1,1|Jan-21,1,1|Feb-04,1,1", "periods")]
    [InlineData("period,observed,expected,kumulativ|1,1,1,ja", "running-totals")]
    [InlineData("period,observed,expected,measure|1,1,1,Cumulative count", "running-totals")]
    [InlineData("period,observed,expected,is_cumulative|1,1,1,0|2,2,2,1", "running-totals")]
    [InlineData("period,observed,expected|2204-02-15,1,1", "future")]
    [InlineData("period,observed,expected,extracted_at|1,1,1,2204-02-15", "future")]
    public void What_is_surely_wrong_is_refused_unless_the_user_insists(string file, string check)
    {
        Assert.Contains($"--allow {check}", new Analysis().Refused(file));
        new Analysis().Clean(file, $"allow {check}");
    }

    [Theory]
    [InlineData(Strata + "1,ALL,2,1|1,AML,6,3.5|1,CML,1,1")]
    [InlineData(Sites + "1,A,1,1|1,B,1,1|1,C,2,2|2,A,0,1|2,B,3,1|2,C,1,2")]
    [InlineData(Sites + "1,All,3,2|2,All,1,2")]
    [InlineData("year,period,observed,expected|2023,52,1,1|2024,53,1,1")]
    [InlineData("period,observed,expected|202352,1,1|202401,1,1")]
    [InlineData("period,observed,expected|Nov-23,1,1|Dec-23,1,1|Jan-24,1,1")]
    [InlineData("period,observed,expected|2019,1,1|2020,1,1|2018,1,1")]
    [InlineData("period,observed,expected|1,1,1|2,1,1|3,1,1|4,1,1|5,2,1|6,2,1|7,2,1|8,3,1|9,3,1")]
    [InlineData("period,observed,expected|1,0,0.001|2,0,0.05|3,1,0.9|4,14,12")]
    [InlineData("period,observed,expected,status,rr,llr|1,1,1,final,1,0|2,1,2,provisional,0.5,0.2")]
    [InlineData("period,observed,expected,cumulative,cumulative_observed|1,2,1,false,2|2,1,1,false,3")]
    [InlineData("study,product,period,observed,expected|a,X,1,1,1|b,Y,1,1,1")]
    [InlineData(Strata + "1,1-4,1,1|1,14,0,1|1,HER2-,1,2|1,HER2,0,1|1,1.5,0,1|1,15,0,1|1,<5,0,1|1,5,0,1")]
    public void What_only_looks_so_gets_no_warning(string file) => new Analysis().Clean(file);

    [Theory]
    [InlineData("period,cases,controls,verhältnis|1,6,4,4|2,5,5,2.5", true)]
    [InlineData("period,cases,controls,k|1,6,4,4", true)]
    [InlineData("period,cases,controls,ratio|1,6,4,4|2,5,5,NA", true)]
    [InlineData("period,cases,controls,n,row,rr|1,6,4,10,1,1.5|2,5,5,10,2,1|3,0,1,1,3,0.1", false)]
    public void A_column_that_could_be_the_ratio_is_pointed_out(string file, bool warns) => Assert.Equal(
        warns ? ["columns"] : [], new Analysis(Analysis.Binomial).Import(file).Warnings.Select(warning => warning.Check));

    [Theory]
    [InlineData("0.85", true)]
    [InlineData("85%", true)]
    [InlineData("0.00012", false)]
    [InlineData("12000", false)]
    public void A_column_that_could_be_the_completeness_is_pointed_out(string value, bool warns) => Assert.Equal(
        warns, Sample.Reports($"period,observed,exposed,lag_factor\n1,1,100,{value}").Parsed().Warnings.Any());

    [Fact]
    public void A_national_series_is_found_though_its_weeks_end_on_another_day()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 6).SelectMany(week =>
        {
            var (day, counts) = (new DateOnly(2024, 1, 6).AddDays(7 * week), random.GetItems([90, 100, 110, 120], 8));
            return counts.Select((count, state) => $"{day:yyyy-MM-dd},S{state},{count},100")
                .Append($"{day.AddDays(1):yyyy-MM-dd},USA,{counts.Sum() + 5},805");
        });

        Assert.Contains("'USA' is the sum", new Analysis(100_000).OnlyWarning(Sites + string.Join('|', rows)).Message);
    }

    [Theory]
    [InlineData("01", "1.0")]
    [InlineData("1E5", "100000")]
    [InlineData("5-11", "11. Mai")]
    [InlineData("5-11", "5/11/2024")]
    [InlineData("5-11", "45423")]
    [InlineData("12-17", "2017-12-01")]
    [InlineData("11-May", "5-11")]
    [InlineData("North-East", "North—East")]
    public void A_respelt_name_is_refused_in_any_later_file(string first, string second)
    {
        var analysis = new Analysis().Clean(Strata + $"1,{first},1,1");

        Assert.Contains("as a spreadsheet saves it", analysis.Refused(Strata + $"2,{second},1,1"));
        Assert.Equal([second], analysis.Import(Strata + $"2,{second},1,1", "allow spelling").Studies[0].NewStrata);
    }

    [Fact]
    public void Renamed_sites_are_known_by_their_counts() => Assert.Contains(
        "repeat those of site 'North'",
        new Analysis().Clean(Sites + "1,North,5,2|1,South,4,2").OnlyWarning(Sites + "1,Nord,5,2|1,Sud,4,2|2,Nord,0,2").Message);

    [Theory]
    [InlineData("cumulative", "", "2,5,4", "looks like its next")]
    [InlineData("", "cumulative", "2,1,0.9", "less than half")]
    public void A_flag_that_changes_from_one_week_to_the_next_is_noticed(
        string first, string second, string row, string message) =>
        Assert.Contains(
            message,
            new Analysis().Clean("period,observed,expected|1,3,2", first).OnlyWarning($"period,observed,expected|{row}", second)
                .Message);

    [Fact]
    public void Running_totals_that_come_a_week_at_a_time_are_noticed_too()
    {
        var analysis = new Analysis(1_000);

        var warned = Enumerable.Range(1, 9)
            .Select(week => analysis.Import($"period,observed,expected|{week},{2 * week},{2 * week}.1").Warnings.Count).ToList();

        Assert.Equal([0, 0, 0, 0, 0, 0, 0, 1, 1], warned);
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 12)]
    [InlineData(8, 3)]
    public void A_simulated_network_gets_no_warning(int sites, int periods)
    {
        var random = new Random(sites + periods);
        var rows =
            from study in Enumerable.Range(0, 300)
            from period in Enumerable.Range(1, periods)
            from site in Enumerable.Range(0, sites)
            let expected = Math.Round((0.5 + random.NextDouble()) * (1 + site) * (study % 3 + 1) / 4, 2)
            let observed = Enumerable.Range(0, 50).Count(_ => random.NextDouble() < expected * (study % 10 == 0 ? 2 : 1) / 50)
            select FormattableString.Invariant($"s{study},{period},site {site},{observed},{expected}");

        new Analysis(100).Clean("study," + Sites + string.Join('|', rows));
    }
}
