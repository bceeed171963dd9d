using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

/// <summary>Reports with several columns for one count, with two breakdowns, or with no period.</summary>
public sealed class LayoutTests
{
    private const string Header = "period,stratum,observed,expected|";

    [Theory]
    [InlineData("doses=first_dose+second_dose")]
    [InlineData("doses=first_dose second_dose")]
    public void Columns_of_doses_are_added(string column)
    {
        var analysis = new Analysis(20)
        {
            Baseline = new(new() { BaselineRates = [new() { Rate = 10 }], RateUnit = "per million doses" }, null),
        };

        var study = analysis.Clean("published/dose-columns.csv", $"column {column}").Study;

        Assert.Equal((4, 3.65m), (study.Observed, study.Expected));
    }

    [Theory]
    [InlineData("1,,2", "observed=a+b", "line 2, column a: A value is required in each")]
    [InlineData("1,0.5,1.5", "observed=a+b", "line 2, column a: '0.5' is not a whole number")]
    [InlineData("1,1,2", "observed=a+a", "No column is headed")]
    public void A_sum_takes_no_part_for_granted(string row, string column, string message) =>
        Assert.Contains(message, new Analysis().Refused($"period,a,b,expected|{row},3", $"column {column}"));

    [Fact]
    public void Columns_become_rows_of_strata_or_of_studies()
    {
        const string File = "period,men,women,men_expected,women_expected,py\n1,3,4,2.5,3.5,9";

        var strata = Reports(File, new() { Columns = ["observed=men|women", "expected=men_expected..women_expected"] }).Clean();
        var studies = Reports(File, new() { Columns = ["observed=men|women", "person_years=py", "study=header"] }).Clean();

        Assert.Equal(
            [("men", 3, 2.5m), ("women", 4, 3.5m)],
            strata.Select(row => (row.Value.Stratum, row.Value.Observed, row.Value.Expected)));
        Assert.Equal(
            [("men", 3, 9m), ("women", 4, 9m)], studies.Select(row => (row.Study, row.Value.Observed, row.Value.PersonYears)));
    }

    [Theory]
    [InlineData("column observed=a|b; column expected=c", "would repeat 'c'")]
    [InlineData("column observed=c; column expected=a|b; column study=header", "would repeat 'c'")]
    [InlineData("column observed=a|b; column expected=a..c", "List them in pairs")]
    public void No_count_is_repeated_in_the_new_rows(string flags, string message) =>
        Assert.Contains(message, new Analysis().Refused("period,a,b,c|1,3,4,5", flags));

    [Theory]
    [InlineData("doses", "Doses (thousands)")]
    [InlineData("doses", "doses_000s")]
    [InlineData("observed", "deaths per 100k")]
    [InlineData("person_years", "Person-days")]
    public void A_header_in_another_unit_is_refused(string field, string header)
    {
        var file = $"period,{header},{(field == "observed" ? "expected" : "observed")}\n1,3,4";
        var options = new ReadOptions { Columns = [$"{field}={header}"] };

        Assert.Contains("The header", Reports(file, options).Refused());
        Assert.Single(Reports(file, options with { Allow = [DataCheck.Columns] }).Clean());
    }

    [Theory]
    [InlineData("files/two-breakdowns.csv", "'Women', 'Men'; and those of '18-39', '40-64', '65+'")]
    [InlineData(Header + "1,a,10,7.1|1,b,14,8.4|1,x,4,3.2|1,y,9,5.3|1,z,11,7.0", "'a', 'b'; and those of 'x', 'y', 'z'")]
    [InlineData(Header + "1,x,4,3.2|1,a,10,7.1|1,y,9,5.3|1,b,14,8.4|1,z,11,7.0", "'x', 'y', 'z'; and those of 'a', 'b'")]
    [InlineData(Header + "1,a,10,7.1|1,b,14,8.4|1,x,4,3.2|1,y,20,12.3|1,p,7,6.6|1,q,8,4.1|1,r,9,4.8", "in 3 ways")]
    [InlineData(Header + "1,Total,24,15.5|1,a,10,7.1|1,b,14,8.4|1,x,4,3.2|1,y,9,5.3|1,z,11,7.0", "'a', 'b'; and those of 'x'")]
    [InlineData(Header + "1,Land,24,15.5|1,a,10,7.1|1,b,14,8.4|1,x,4,3.2|1,y,9,5.3|1,z,11,7.0", "'a', 'b'; and those of 'x'")]
    [InlineData(Header + "1,Female,1,7.1|1,Male,0,8.4|1,0-17,0,3.2|1,18+,0,9", "'Female', 'Male'; and those of '0-17', '18+'")]
    public void Breakdowns_of_the_same_events_are_named(string file, string groups) => Assert.Contains(
        new Analysis(400).Import(file, "skip-invalid").Warnings,
        warning => warning.Check == "totals" && warning.Message.Contains(groups, StringComparison.Ordinal));

    [Fact]
    public void The_advised_filters_keep_one_breakdown()
    {
        const string File = "files/two-breakdowns.csv";

        var study = new Analysis(40).Clean(File, "where stratum=Women; where stratum=Men").Study;

        Assert.Contains("--where 'stratum=Women' --where 'stratum=Men'", new Analysis(40).Refused(File, "strict"));
        Assert.Equal((24, 15.5m), (study.Observed, study.Expected));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void One_breakdown_is_seldom_taken_for_two(bool areAlike)
    {
        var random = new Random(7);
        var alarms = Enumerable.Range(0, 400).Count(_ =>
        {
            var rows = Enumerable.Range(0, random.Next(4, 13)).Select(stratum => FormattableString.Invariant(
                $"a,1,{random.Next(8)},{(areAlike ? 3.5m : random.Next(10, 80) / 10m)},s{stratum}\n"));
            var file = Reports("study,period,observed,expected,stratum\n" + string.Concat(rows)).Parsed();
            return file.Warnings.Any(warning => warning.Message.Contains("divide the same events", StringComparison.Ordinal));
        });

        Assert.InRange(alarms, 0, 6);
    }

    [Fact]
    public void A_file_without_periods_is_one_look()
    {
        var analysis = new Analysis();

        Assert.Contains("one look", Assert.Single(analysis.Import("files/no-period.csv").NotesInWords()));
        Assert.Equal((11, 8.5m, 1), (analysis.Study.Observed, analysis.Study.Expected, analysis.Study.Looks!.Count));
        Assert.Contains("give --period", Reports(Analysis.Case("files/no-period.csv")).Refused());
        Assert.Equal("2024-W07", new Analysis().Clean("files/no-period.csv", "period 2024W7").Study.LastLook!.Period);
    }

    [Theory]
    [InlineData("week,observed,expected|7,1,2", "", "column period is missing")]
    [InlineData("t,observed,expected|7,1,2|8,1,2", "", "column period is missing")]
    [InlineData("period,observed,expected|7,1,2", "period 8", "--period does not apply")]
    public void A_file_that_has_periods_is_never_made_one_look(string file, string flags, string message) =>
        Assert.Contains(message, new Analysis().Refused(file, flags));

    [Fact]
    public void Sets_with_an_empty_arm_are_no_repeats()
    {
        var analysis = new Analysis(Analysis.Binomial);

        Assert.Equal(2, analysis.Import("files/empty-arms.csv").LeftOut);
        Assert.Equal((1, 1), (analysis.Study.LastLook!.Cases, analysis.Study.LastLook.Controls));
    }

    [Fact]
    public void A_curve_with_points_can_stand_among_decimal_commas()
    {
        var study = new Analysis(Studies(Analysis.Case("files/comma-studies.csv")).Only()).Clean("files/comma-reports.csv")["s"];

        Assert.Equal((3, 7.187m), (study.Observed, Math.Round(study.Expected, 3)));
    }
}
