using static Sequential.Files.Tests.Sample;

namespace Sequential.Files.Tests;

public sealed class NumberTests
{
    private const string Semicolons = "period;observed;expected\n";

    [Theory]
    [InlineData("", "never taken as zero")]
    [InlineData("NA", "never taken as zero")]
    [InlineData("NaN", "never taken as zero")]
    [InlineData(".", "never taken as zero")]
    [InlineData("<11", "suppressed")]
    [InlineData("*", "suppressed")]
    [InlineData("-", "not a number")]
    [InlineData("1-10", "not a number")]
    [InlineData("12²", "not a number")]
    [InlineData("1,09,2", "not a number")]
    [InlineData("Inf", "not a number")]
    [InlineData("#N/A", "error")]
    [InlineData("-1", "negative")]
    [InlineData("\u22121", "negative")]
    [InlineData("2.5", "not a whole number")]
    [InlineData("1.092", "not a whole number")]
    [InlineData("1,5", "not a whole number")]
    [InlineData("1e-40", "not a whole number")]
    [InlineData("1e19", "too large")]
    [InlineData("1e400", "too large")]
    public void A_bad_count_is_a_problem_at_its_place(string count, string message)
    {
        var file = Reports($"Period,Observed ,Expected\n1,1,1.5\n2,\"{count}\",1\n");

        var problem = file.OnlyProblem();
        Assert.Equal((3L, "Observed", "observed"), (problem.Line, problem.Column, problem.Field));
        Assert.Contains(message, problem.Message);
        Assert.Equal("1", Assert.Single(file.Parsed().Rows).Value.Period);
    }

    [Theory]
    [InlineData(PlainHeader + "a,1,1,\"1,092\"\n", 2)]
    [InlineData(PlainHeader + "a,1,1,2.5\na,2,1,\"1,092\"\n", 3)]
    [InlineData(PlainHeader + "a,1,1,2.5\na,2,1,\"3,5\"\n", 3)]
    [InlineData(Semicolons + "1;1;1,092\n", 2)]
    [InlineData(Semicolons + "1;1;1.092\n", 2)]
    [InlineData(Semicolons + "1;12,000;1\n", 2)]
    [InlineData(Semicolons + "1;1;2,5\n2;1;1.092\n", 3)]
    public void An_ambiguous_number_refuses_the_file_and_names_the_option(string text, int line) =>
        Assert.Matches($"^line {line}, column .*--decimal point or --decimal comma", Reports(text).Refused());

    [Fact]
    public void The_option_settles_it()
    {
        const string Text = PlainHeader + "a,1,1,\"1,092\"\n";

        Assert.Equal(1092m, Reports(Text, new() { Decimal = DecimalMark.Point }).Only().Expected);
        Assert.Equal(1.092m, Reports(Text, new() { Decimal = DecimalMark.Comma }).Only().Expected);

        var against = Reports(PlainHeader + "a,1,1,2.5", new() { Decimal = DecimalMark.Comma });
        Assert.Contains("--decimal comma", against.OnlyProblem().Message);
    }

    [Theory]
    [InlineData(PlainHeader + "a,1,\"12,000\",1.092\n", 12_000, 1.092)]
    [InlineData(PlainHeader + "a,1,12.000,\"0,092\"\n", 12_000, 0.092)]
    [InlineData(PlainHeader + "a,1,12.000,1.092\n", 12, 1.092)]
    [InlineData(PlainHeader + "a,1,1,\"1,092\"\na,2,1,\"1,050.5\"\n", 1, 1092)]
    [InlineData(Semicolons + "1;1.092;1,092\n2;1;2,5\n", 1092, 1.092)]
    [InlineData(Semicolons + "1;1,092;1.092\n2;1;2.5\n", 1092, 1.092)]
    [InlineData(Semicolons + "1;1;1.092\n2;1;1.050,5\n", 1, 1092)]
    public void Any_line_of_the_file_can_settle_it(string text, long observed, double expected)
    {
        var report = Reports(text).Clean()[0].Value;

        Assert.Equal((observed, (decimal)expected), (report.Observed, report.Expected));
    }

    [Fact]
    public void Other_amounts_need_only_the_decimal_mark_to_be_shown()
    {
        Assert.Equal(12_500, Reports("period,observed,exposed,completeness\n1,1,\"12,500\",0.9").Only().Exposed);
        Assert.Equal(2000, Studies("study,limit,alpha\na,\"2,000\",0.05").Only().Design!.Limit);
        Assert.Contains("--decimal", Studies("study,limit\na,\"2,000\"").Refused());
    }

    [Fact]
    public void A_wrong_guess_does_not_count_towards_the_limit_on_problems()
    {
        var rows = string.Concat(Enumerable.Range(1, FileLimits.MaxProblems + 5).Select(period => $"{period};1.092;1\n"));

        Assert.All(Reports($"{Semicolons}{rows}0;1092;2,5\n").Clean(), row => Assert.Equal(1092, row.Value.Observed));
    }

    [Fact]
    public void Every_digit_of_an_expected_count_is_kept() =>
        Assert.Equal(61475.633001422912345678m, Reports(PlainHeader + "a,1,1,61475.633001422912345678").Only().Expected);
}
