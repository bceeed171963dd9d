using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class ReportFileTests
{
    private const string Mixed = "study,period,observed,expected,exposed,completeness,cases,controls,ratio\n";

    [Fact]
    public void One_file_can_mix_every_kind_of_row()
    {
        var rows = Reports(Mixed + "p,1,3,2.5,NA,,NA,,\ne,1,4,,12500,85%,,,\nb,1,NA,NA,,,5,0,1.5\nc,1,,,,,1,2,\n").Clean();

        Assert.Equal<Report>(
            [
                new() { Period = "1", Observed = 3, Expected = 2.5m },
                new() { Period = "1", Observed = 4, Exposed = 12_500, Completeness = 0.85m },
                new() { Period = "1", Cases = 5, Controls = 0, Ratio = 1.5 },
                new() { Period = "1", Cases = 1, Controls = 2 },
            ],
            rows.Select(row => row.Value));
    }

    [Theory]
    [InlineData(",1,3,2,,,,,", "study")]
    [InlineData("..,1,3,2,,,,,", "study")]
    [InlineData("Barr\uFFFD,1,3,2,,,,,", "study")]
    [InlineData("a,1,3,,,,,,", "expected")]
    [InlineData("a,1,,2,,,,,", "observed")]
    [InlineData("a,1,3,2,100,1,,,", "expected")]
    [InlineData("a,1,3,2,,50,,,", "completeness")]
    [InlineData("a,1,3,,100,,,,", "completeness")]
    [InlineData("a,1,3,,100,NA,,,", "completeness")]
    [InlineData("a,1,3,,100,85,,,", "completeness")]
    [InlineData("a,1,3,2,,,4,,", "cases")]
    [InlineData("a,1,,,,,4,,", "controls")]
    [InlineData("a,1,,,,,<5,1,", "cases")]
    [InlineData("a,1,,2,,,4,1,", "expected")]
    public void A_row_must_be_whole_and_of_one_kind(string row, string field)
    {
        Assert.Equal(field, Reports(Mixed + row).OnlyProblem().Field);
        Assert.Empty(Reports(Mixed + row).Parsed().Rows);
    }

    [Fact]
    public void Completeness_may_be_left_out_but_not_left_blank()
    {
        var file = Reports("""
            {"period":1,"observed":1,"exposed":10}
            {"period":2,"observed":1,"exposed":10,"completeness":null}
            """);

        Assert.Equal(new() { Period = "1", Observed = 1, Exposed = 10 }, Assert.Single(file.Parsed().Rows).Value);
        Assert.Equal((2L, "completeness"), (file.OnlyProblem().Line, file.OnlyProblem().Field));
    }

    [Fact]
    public void Problems_come_many_at_once_in_file_order()
    {
        var file = Reports(PlainHeader + "a,x,y,z\na,2,1,1\na,3,1,-1\n").Parsed();

        Assert.Equal(
            [(2L, "period"), (2L, "observed"), (2L, "expected"), (4L, "expected")],
            file.Problems.Select(problem => (problem.Line!.Value, problem.Column!)));
        Assert.Equal(3, Assert.Single(file.Rows).Line);
    }

    [Fact]
    public void Every_row_of_a_repeated_key_is_left_out()
    {
        var file = Reports("""
            study,site,period,observed,expected
            Flu,North,2024-W07,1,1
            Flu,South,2024-W07,1,1
            FLU,north,2024w7,2,1
            flu,North,2024-W07,1,1
            Flu,,2024-W07,1,1
            """).Parsed();

        Assert.Equal([3L, 6], file.Rows.Select(row => row.Line));
        Assert.Equal([2L, 4, 5], file.Problems.Select(problem => problem.Line!.Value));
        Assert.StartsWith("Lines 2 and 4 both give study 'FLU', site 'north', period '2024-W07'", file.Problems[0].Message);
    }

    [Fact]
    public void A_total_beside_its_parts_is_not_counted_again()
    {
        var file = Reports("""
            study,site,stratum,period,observed,expected
            a,North,0-17,1,1,1
            a,North,All ages,1,1,1
            a,TOTAL,,1,1,1
            a,South,Total,1,1,1
            b,Total,,1,1,1
            """).Parsed();

        Assert.Equal([2L, 5, 6], file.Rows.Select(row => row.Line));
        Assert.Equal([(3L, "stratum"), (4L, "site")], file.Problems.Select(problem => (problem.Line!.Value, problem.Field)));
    }

    [Fact]
    public void A_good_row_is_left_out_when_a_bad_one_has_its_key() =>
        Assert.Empty(Reports(PlainHeader + "a,1,<5,1\na,1,3,1\n").Parsed().Rows);

    [Theory]
    [InlineData("site,period,observed,expected\nNA,1,1,1", "NA")]
    [InlineData("site,period,observed,expected\n'=1+1,1,1,1", "'=1+1")]
    [InlineData("\"notes\",\"site\",\"period\",\"observed\",\"expected\"\n\"a \"\"b\"\"\",\"NA\",1,1,1", "NA")]
    [InlineData("\"notes\",\"site\",\"period\",\"observed\",\"expected\"\n\"a \"\"b\"\"\",NA,\"1\",1,1", null)]
    [InlineData("""{"site":"NA","period":1,"observed":1,"expected":1}""", "NA")]
    [InlineData("""{"site":7.0,"period":1,"observed":1,"expected":1}""", "7")]
    public void A_name_is_kept_as_written_unless_it_is_Rs_missing_value(string text, string? site) =>
        Assert.Equal(site, Reports(text).Only().Site);

    [Fact]
    public void Columns_are_mapped_and_their_headers_given_back()
    {
        const string Text = "Region,start_date,Observed,Total Deaths,expected,site\nOhio,2020-01-06,no,60,61.5,x\n";

        var file = Reports(Text, new() { Columns = ["study=region", "Period = start_date", "observed=total_deaths", "site="] });

        Assert.Equal([new(2, "Ohio", new() { Period = "2020-01-06", Observed = 60, Expected = 61.5m })], file.Clean());
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["study"] = "Region",
                ["period"] = "start_date",
                ["observed"] = "Total Deaths",
                ["expected"] = "expected",
            },
            file.Parsed().Headers);
    }

    [Fact]
    public void A_file_without_a_study_column_names_no_study() =>
        Assert.Null(Assert.Single(Reports("period,cases,controls\n1,2,3").Clean()).Study);

    [Theory]
    [InlineData("week,observed,expected", null, "--column period=HEADER")]
    [InlineData("period;deaths;expected", null, "The file has 'period', 'deaths', 'expected'")]
    [InlineData("period,cases,notes", null, "column controls is missing")]
    [InlineData("period,observed,expected,Observed", null, "Columns 2 and 4 are both observed")]
    [InlineData("period,observed,expected,Site ID", null, "--column 'site=Site ID'")]
    [InlineData("period,observed,expected,strata", null, "looks like stratum")]
    [InlineData("period,observed,expected,study_name", null, "looks like study")]
    [InlineData("period,observed,exposed,completness", null, "looks like completeness")]
    [InlineData("period,observed,expected", "site=clinic", "No column is headed 'clinic'")]
    [InlineData("period,observed,expected", "deaths=observed", "must start with one of")]
    [InlineData("period,observed,expected", "observed", "an equals sign")]
    public void A_header_that_could_be_misread_refuses_the_file(string header, string? column, string message) =>
        Assert.Contains(message, Reports(header + "\n1,1,1,1\n", new() { Columns = column is null ? [] : [column] }).Refused());

    [Fact]
    public void Other_columns_are_passed_over() =>
        Assert.Null(Reports("period,observed,expected,size,state,status,date,rr\n1,1,1,a,b,c,d,e").Only().Site);

    [Fact]
    public void Reading_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => ReportFile.Read(new MemoryStream([.. "period"u8]), new(), new CancellationToken(canceled: true)));
}
