using Sequential.Statistics;
using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class StudyFileTests
{
    [Fact]
    public void Every_column_is_read()
    {
        var study = Studies("""
            Study;Title;Product;Outcome;Limit;Min Events;delay;alpha;nullRr;Model;boundary;rho;ratio;historical-events
            a;GBS, adults;Flu;GBS;20,5;3;1,5;1e-7;1,2;Binomial;SPENDING;0,7;2;40
            """).Only();

        Assert.Equal(new() { Title = "GBS, adults", Product = "Flu", Outcome = "GBS" }, study with { Design = null });
        Assert.Equal(
            new()
            {
                Limit = 20.5,
                MinEvents = 3,
                Delay = 1.5,
                Alpha = 1e-7,
                NullRr = 1.2,
                Model = Model.Binomial,
                Boundary = Boundary.Spending,
                Rho = 0.7,
                Ratio = 2,
                HistoricalEvents = 40,
            },
            study.Design);
    }

    [Fact]
    public void A_blank_cell_is_absent() => Assert.Equal(
        new() { Design = new() { Limit = 20 } },
        Studies("study,limit,title,product,alpha,model,sites,group_sizes,baseline_rates\na,20,,NA,NA,,NA,,").Only());

    [Theory]
    [InlineData("North; South, East|NA", "North/South, East/NA")]
    [InlineData("North, South", "North/South")]
    [InlineData("[\"\"North\"\", 7]", "North/7")]
    public void Sites_are_a_list(string cell, string sites) => Assert.Equal(sites.Split('/'), With("sites", cell).Only().Sites!);

    [Theory]
    [InlineData("5", 5.0)]
    [InlineData("2.5", 2.5)]
    [InlineData("10;20|2.5", 10.0, 20.0, 2.5)]
    [InlineData("10,20", 10.0, 20.0)]
    [InlineData("[100, 200]", 100.0, 200.0)]
    [InlineData("10 20 30", 10.0, 20.0, 30.0)]
    public void Group_sizes_are_one_or_a_list(string cell, params double[] sizes) =>
        Assert.Equal(sizes, With("group_sizes", cell).Only().Design!.GroupSizes!);

    [Fact]
    public void A_comma_in_group_sizes_is_never_guessed()
    {
        Assert.Contains("--decimal", With("group_sizes", "1,000").Refused());
        Assert.Contains("one size or several", With("group_sizes", "100,200").Refused());
        Assert.Contains("--decimal", Studies("study;limit;group_sizes\na;20;2,5").Refused());
        Assert.Equal([2.5], Studies("study;limit;group_sizes\na;20;2,5\nb;20,5;").Clean()[0].Value.Design!.GroupSizes!);
    }

    [Theory]
    [InlineData("1e-4", new string?[] { null })]
    [InlineData("0-17=0.0001; 18-64 = 0.0002", "0-17", "18-64")]
    [InlineData("<65=0,0001|>=65=0,0002", "<65", ">=65")]
    [InlineData("0-17=0.0001, >=65, male=2e-4", "0-17", ">=65, male")]
    public void Baseline_rates_are_by_stratum(string cell, params string?[] strata) => Assert.Equal(
        strata.Select((stratum, index) => new BaselineRate { Stratum = stratum, Rate = 0.0001m * (index + 1) }),
        With("baseline_rates", cell).Only().BaselineRates!);

    [Theory]
    [InlineData("""[{"stratum":"0-17","rate":1.125}]""")]
    [InlineData("""{"0-17":1.125}""")]
    public void JSON_lines_take_arrays_and_a_nested_design(string rates)
    {
        var study = Studies($$"""
            {"study":"a","sites":["x;y",2],"design":{"limit":20,"groupSizes":[1.125,5]},"baselineRates":{{rates}}}
            """).Only();

        Assert.Equal(["x;y", "2"], study.Sites!);
        Assert.Equal([1.125, 5], study.Design!.GroupSizes!);
        Assert.Equal(new() { Stratum = "0-17", Rate = 1.125m }, Assert.Single(study.BaselineRates!));
    }

    [Theory]
    [InlineData("min_events", "2.5", "minEvents")]
    [InlineData("min_events", "3e9", "minEvents")]
    [InlineData("model", "poison", "model")]
    [InlineData("alpha", "#N/A", "alpha")]
    [InlineData("group_sizes", "5;x", "groupSizes")]
    [InlineData("baseline_rates", "0-17:0.1", "baselineRates")]
    [InlineData("sites", "['a', 'b']", "sites")]
    public void A_bad_cell_is_never_the_default(string column, string cell, string field)
    {
        var problem = With(column, cell).OnlyProblem();

        Assert.Equal((2L, column, field), (problem.Line, problem.Column, problem.Field));
    }

    [Theory]
    [InlineData("min_event", "min_events")]
    [InlineData("M", "min_events")]
    [InlineData("aplha", "alpha")]
    [InlineData("Alpha level", "alpha")]
    [InlineData("site", "sites")]
    [InlineData("baseline_rate", "baseline_rates")]
    public void A_near_miss_of_a_design_column_is_not_passed_over(string header, string meant)
    {
        Assert.Contains($"This looks like {meant}.", With(header, "1").Refused());

        var leftOut = Studies($"study,limit,{header}\na,20,1", new() { Columns = [$"{meant}="] });
        Assert.Equal(new() { Limit = 20 }, leftOut.Only().Design);
    }

    [Fact]
    public void One_JSON_line_cannot_misspell_a_key_unnoticed()
    {
        var problem = Studies("""
            {"study":"a","limit":20,"alpha":0.01,"alpha_level":"strict"}
            {"study":"b","limit":20,"aplha":0.01}
            """).OnlyProblem();

        Assert.Equal("line 2: The key 'aplha' looks like 'alpha', which this line lacks.", problem.ToString());
    }

    [Fact]
    public void A_row_of_totals_is_not_a_study() => Assert.Equal(4, Studies("study,limit\na,1\nb,2\nTotal,3").OnlyProblem().Line);

    [Fact]
    public void A_study_needs_a_limit_and_is_given_once()
    {
        var file = Studies("study,limit\nFlu,20\nMMR,\nflu,30\nHPV,5\n").Parsed();

        Assert.Equal("HPV", Assert.Single(file.Rows).Study);
        Assert.Equal(
            [(2L, "study"), (3L, "limit"), (4L, "study")],
            file.Problems.Select(problem => (problem.Line!.Value, problem.Field)));
    }

    private static Outcome<ParsedFile<Registration>> With(string column, string cell) =>
        Studies($"study,limit,{column}\na,20,\"{cell}\"");
}
