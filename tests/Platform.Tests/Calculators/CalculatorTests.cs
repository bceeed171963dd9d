using System.Text.RegularExpressions;
using static Sequential.Platform.Tests.Calculator;

namespace Sequential.Platform.Tests;

public sealed partial class CalculatorTests
{
    [Theory]
    [InlineData("--model binomial --ratio 2 -T 100 -M 1 --group-sizes 10", 2.79803832, 0.040763868)]
    [InlineData("-T 50 -M 1 --group-sizes 5", 2.55689384, 0.049413725)]
    [InlineData("--model conditional --historical-events 20 -T 10", 2.73496950, 0.05)]
    public async Task Each_model_gives_its_reference_value(string design, double exact, double alpha)
    {
        var solved = await JsonAsync($"cv {design}");
        var power = Assert.Single(Rows(await TextAsync($"power {design} --rr 1 --csv")));

        Assert.Equal(exact, solved.Number("criticalValue"), 2e-8);
        Assert.Equal(alpha, solved.Number("attainedAlpha"), 1e-8);
        Assert.Equal(solved.Number("criticalValue"), power["critical_value"]);
        Assert.Equal(alpha, power["power"], 1e-8);
    }

    [Theory]
    [InlineData("-T 30 -M 2 -D 3 --alpha 0.1 --null-rr 1.2 --model Binomial --ratio 2 --json")]
    [InlineData("--limit 9 --model conditional --historical-events 40 --boundary spending --rho 2")]
    [InlineData("--limit 20 --delay -1")]
    public async Task Plain_arguments_are_read_as_the_parser_reads_them(string arguments)
    {
        // Only the parser knows flag=value.
        var joined = arguments.Split(' ').Chunk(2).Select(pair => string.Join('=', pair));
        var parsed = await RunAsync($"cv {string.Join(' ', joined)}");

        Assert.Equal(parsed, await RunAsync($"cv {arguments}"));
    }

    [Fact]
    public async Task A_jump_shows_both_sides_each_rounded_away_from_it()
    {
        var text = await TextAsync("cv -T 5 -M 1 -D 1");

        Assert.Contains("2.545178 (conservative)\nAttained alpha  0.04587", text);
        Assert.Contains("2.545177, where alpha jumps to 0.05323", text);
    }

    [Fact]
    public async Task A_sample_size_comes_with_its_design_and_its_exposure()
    {
        var poisson = await JsonAsync("sample-size --rr 1.5 --baseline-rate 0.001");
        var binomial = await JsonAsync("sample-size --rr 2 --model binomial --ratio 3 --baseline-rate 0.001");

        Assert.Equal(61.7911, poisson.Number("limit"), 1e-4);
        Assert.Equal(poisson.Number("limit"), poisson.GetProperty("design").Number("limit"));
        Assert.InRange(poisson.Number("power"), 0.9, 0.900001);
        Assert.Equal(61_791.1, poisson.Number("exposure"), 0.1);
        Assert.Equal(binomial.Number("limit") * 250, binomial.Number("exposure"), 1e-6);
    }

    [Fact]
    public async Task The_papers_comparison_is_the_default()
    {
        var rows = (await JsonAsync("compare --rr 1.5 --power 0.95")).EnumerateArray().ToList();
        var limits = rows.DistinctBy(row => row.Number("minEvents"))
            .ToDictionary(row => row.Number("minEvents"), row => row.Number("limit"));

        Assert.Equal([1, 2, 3, 4, 6, 8, 10], limits.Keys);
        Assert.Equal([82.27, 78.49, 77.18, 75.19, 72.55], new[] { 1, 3, 4, 6, 10 }.Select(m => Math.Round(limits[m], 2)));
        Assert.Equal(
            [(4, 2), (3, 3), (2, 6), (1.5, 10)],
            rows.Where(row => row.GetProperty("quickest").GetBoolean())
                .Select(row => (row.Number("trueRr"), row.Number("minEvents"))));
    }

    [Fact]
    public async Task Comparing_delays_keeps_the_default_minimum()
    {
        var rows = Rows(await TextAsync("compare --rr 2 --true-rr 3 -D 0 3 --csv"));

        Assert.Equal([(4, 0), (4, 3)], rows.Select(row => (row["min_events"], row["delay"])));
    }

    [Fact]
    public async Task An_impossible_cell_keeps_its_place_with_its_design_and_reason()
    {
        var cells = (await JsonAsync("table -T 1 5 -D 0 2")).EnumerateArray().ToList();

        Assert.Equal(
            [(1, 0), (1, 2), (5, 0), (5, 2)],
            cells.Select(cell => (cell.Number("limit"), cell.GetProperty("design").Number("delay"))));
        Assert.Equal([true, true, false, false], cells.Select(cell => cell.IsNull("criticalValue")));
        Assert.Equal([false, false, true, true], cells.Select(cell => cell.IsNull("reason")));
        Assert.Contains("0.01898", cells[0].GetProperty("reason").GetString());
        Assert.Equal(0.05, cells[1].GetProperty("design").Number("alpha"));
    }

    [Fact]
    public async Task The_design_page_shows_what_the_tool_prints()
    {
        var sessions = Session().Matches(Page("design.md"));

        Assert.NotEmpty(sessions);
        await Assert.AllAsync(
            sessions, async session => Assert.Equal(session.Groups[2].Value, await TextAsync(session.Groups[1].Value)));
    }

    [Theory]
    [InlineData("cv", "--limit: ")]
    [InlineData("cv -T 20 --limit 30", "expects a single argument")]
    [InlineData("cv -T 20 -M", "-M")]
    [InlineData("cv -T 1", "1.366319")]
    [InlineData("cv -T 1000001", "at most 1,000,000")]
    [InlineData("cv -T 20 --model normal", "--model: Must be one of")]
    [InlineData("power -T 20 --rr 0", "--rr: ")]
    [InlineData("power -T 20 --rr 2 --boundary spending", "--group-sizes: ")]
    [InlineData("sample-size --rr 2 --limit 5", "--limit")]
    [InlineData("sample-size --rr 2 --baseline-rate 0", "--baseline-rate: ")]
    [InlineData("sample-size --rr 2 --model conditional --historical-events 1 -D 5000", "--delay: ")]
    [InlineData("table -T 10 -1", "--limit: ")]
    [InlineData("table -T 10 -M 1.5", "--min-events: ")]
    [InlineData("table -T 10 20 --group-sizes 0", "--group-sizes: ")]
    [InlineData("table -T 10 20 --rr 2000", "--rr: ")]
    [InlineData("compare --rr 2 --true-rr -1", "--true-rr: ")]
    [InlineData("compare --rr 2 --plot figure.pdf", ".svg or .png")]
    public async Task A_refusal_names_the_flag_and_prints_no_result(string command, string cause)
    {
        var result = await RunAsync(command);

        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }

    [GeneratedRegex(@"```console\n\$ sequential (.*)\n([^`]*)```")]
    private static partial Regex Session();
}
