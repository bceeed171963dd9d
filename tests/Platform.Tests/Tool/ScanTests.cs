using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Sequential.Platform.Tests;

public sealed partial class ScanTests
{
    private const string Cases = "id,day\na,2\nb,3\nc,3\nd,4\ne,4\nf,4\ng,5\nh,9\ni,15\nj,22\nk,27\nl,0\nm,40\n";

    [Fact]
    public async Task The_manuals_example_prints_what_it_shows_and_draws_its_days()
    {
        using var folder = new TemporaryFolder();
        var blocks = Block().Matches(Calculator.Page("scan.md")).Select(block => block.Groups[1].Value).ToList();

        var printed = await ToolProcess.RunAsync(["scan", "-", "--days", "28", "--plot", folder.Combine("days.svg")], blocks[0]);

        Assert.Equal(blocks[1].Split('\n', 2)[1], printed.Succeeded());
        Assert.Contains("Days 2 to 5 have 7 events", XElement.Load(folder.Combine("days.svg")).Value);
    }

    [Fact]
    public async Task A_list_of_cases_gives_the_exact_p_value_and_says_what_it_left_out()
    {
        var result = await Calculator.RunAsync("scan - --days 28 --json --strict", Cases);
        var json = System.Text.Json.JsonElement.Parse(result.Succeeded());

        Assert.Equal([2, 5, 7, 11 / 7.0], new[] { "first", "last", "observed", "expected" }.Select(name => json.Number(name)));
        Assert.Equal(7.027674, json.Number("llr"), 1e-6);
        Assert.Equal(0.0115969, json.Number("pValue"), 0.02 * 0.0115969);
        Assert.Contains("leaves out 2 events outside days 1 to 28", result.Error);
    }

    [Fact]
    public async Task Without_a_cluster_there_is_no_evidence()
    {
        var json = await Calculator.JsonAsync("scan - --days 4 --where pair=b", "pair,day,events\na,1,9\nb,2,1\n");

        Assert.True(json.IsNull("first"));
        Assert.Equal((1, 0, 1), (json.Number("events"), json.Number("llr"), json.Number("pValue")));
    }

    [Theory]
    [InlineData("pair,stratum,day,events\na,x,1,2\nb,x,1,2\n", "Choose one, as with --where 'pair=a'")]
    [InlineData("day,count\n1,5\n2,1\n", "This looks like events")]
    [InlineData("day,anzahl\n1,5\n2,1\n", "If this column counts the events")]
    [InlineData("sex,day,events\nF,1,2\nM,1,2\nTotal,1,4\n", "'Total' may be the sum of other rows")]
    [InlineData("outcome,day\nfever,1\nrash,2\n", "are scanned together")]
    [InlineData("day,events\n1,2\n2.5,1\n", "line 3, column day")]
    [InlineData("day,events\n1,2\n2,\n", "never taken as zero")]
    [InlineData("day,events\n1,600000\n2,600000\n", "at most 1,000,000 events")]
    public async Task A_file_that_could_be_misread_is_refused(string file, string cause)
    {
        var result = await Calculator.RunAsync("scan - --days 28 --strict", file);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [GeneratedRegex(@"```\w+\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
