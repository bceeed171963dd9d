using System.Globalization;

namespace Sequential.Platform.Tests;

public sealed class AnalyzeTests
{
    private const string Reports = "period,observed,expected\n1,2,1.5\n2,9,1\n";

    [Fact]
    public async Task Divalproex_gives_the_published_llrs_and_no_signal()
    {
        var published = File.ReadLines(Path.Combine(ToolProcess.Checkout, "examples", "divalproex_published.csv")).Skip(1)
            .Select(line => line.Split(',')).ToList();

        var studies = (await ToolProcess.RunAsync("analyze", "examples/divalproex.csv",
            "--studies", "examples/divalproex_studies.csv", "--json")).Json<List<Study>>();

        Assert.Equal(26, published.Count);
        Assert.All(published, row => Assert.Equal(
            double.Parse(row[5], CultureInfo.InvariantCulture),
            studies.Single(study => study.Name == row[0]).Looks!.Single(look => look.Period == row[1]).Llr,
            0.003));
        Assert.All(studies, study => Assert.Equal(StudyStatus.Monitoring, study.Status));
        Assert.Equal([4.3, 4.3, 3.7, 3.7], studies.Select(study => Math.Round(study.CriticalValue!.Value, 1)));
    }

    [Fact]
    public async Task A_large_states_deaths_fit_a_dispersed_spending_design()
    {
        var study = await Calculator.JsonAsync(
            "analyze tests/cases/published/large-dispersed.csv -T 200000 --dispersion 25 --spending power");

        Assert.Equal("completed", study[0].GetProperty("status").GetString());
        Assert.InRange(study[0].GetProperty("lastLook").Number("alphaSpent"), 0.0499, 0.05);
    }

    [Fact]
    public async Task Controls_whose_ratios_vary_a_little_calibrate_their_family()
    {
        var text = await Calculator.TextAsync(
            "analyze tests/cases/files/controls-reports.csv --studies tests/cases/files/controls-studies.csv");

        Assert.Contains("Calibrated by 22 negative controls", text);
        Assert.Matches("Cases +Controls +Ratio +RR +95% at all looks", text);
        Assert.DoesNotContain("Expected", text);
    }

    [Fact]
    public async Task Both_pediarix_rows_signal()
    {
        var studies = (await ToolProcess.RunAsync("analyze", "examples/pediarix.csv",
            "--studies", "examples/pediarix_studies.csv", "--json")).Json<List<Study>>();

        Assert.Equal([("13", 4.76), ("42", 5.55)], studies.Select(study => (study.Signal?.Period, Math.Round(study.Llr, 2))));
    }

    [Fact]
    public async Task A_file_without_a_study_column_is_one_study_in_any_locale()
    {
        var german = new Dictionary<string, string> { ["LC_ALL"] = "de_DE.UTF-8" };

        var text = (await ToolProcess.RunAsync(["analyze", "-", "-T", "20.5"], Reports, german)).Succeeded();
        var csv =
            (await ToolProcess.RunAsync(["analyze", "-", "-T", "20.5", "--csv", "--study", "=cmd"], Reports, german)).Succeeded();

        Assert.Contains("Poisson, limit 20.5, minimum events 4", text);
        Assert.Matches(@"2 +2 +11 +2\.50 +4\.40 .* signal\n", text);
        Assert.EndsWith("not proof of harm.\n", text);
        Assert.StartsWith("'=cmd,2,2,11,,2.5,4.4,", csv.Split('\n')[2]);
    }

    [Fact]
    public async Task A_long_series_shows_the_looks_that_matter_and_ends_with_its_verdict()
    {
        var days = "period,observed,expected\n"
            + string.Concat(Enumerable.Range(1, 2_000).Select(day => $"{day},{(day == 700 ? 90 : 1)},1\n"));
        string[] analyze = ["analyze", "-", "-T", "5000"];

        var brief = (await ToolProcess.RunAsync(analyze, days)).Succeeded().Split('\n');
        var whole = (await ToolProcess.RunAsync([.. analyze, "--looks"], days)).Succeeded().Split('\n');

        Assert.InRange(brief.Length, 15, 35);
        Assert.Contains(brief, line => line.StartsWith(" 700 ", StringComparison.Ordinal)
            && line.EndsWith("signal", StringComparison.Ordinal));
        Assert.Contains(brief[^4..], line => line.StartsWith("Signalled at look 700", StringComparison.Ordinal));
        Assert.InRange(whole.Length, 2_000, 2_030);
    }

    [Fact]
    public async Task Skipping_rows_never_keeps_the_higher_side_of_a_falling_total_or_drops_rows_unlisted()
    {
        string[] analyze = ["analyze", "-", "-T", "20", "--skip-invalid", "--json"];
        var misfits = "period,cases,controls\n" + string.Concat(Enumerable.Range(1, 10_001).Select(period => $"{period},1,1\n"));

        var typo = await ToolProcess.RunAsync([.. analyze, "--cumulative"], "period,observed,expected\n1,1,1\n2,20,2\n3,3,3\n");
        var tooMany = await ToolProcess.RunAsync(analyze, misfits);

        Assert.Equal((2, ""), (typo.ExitCode, typo.Output));
        Assert.Contains("all 3 rows", typo.Error);
        Assert.Equal(2, tooMany.ExitCode);
        Assert.Contains("more than 10,000 faults", tooMany.Error);
    }

    [Theory]
    [InlineData("analyze -", 2, "--limit")]
    [InlineData("analyze - --limit 2,5", 2, "--limit: '2,5' is not a number")]
    [InlineData("analyze - --limit 20 --rho 1", 2, "--rho: ")]
    [InlineData("analyze - --limit 1", 2, "0.0189")]
    [InlineData("analyze - --limit 20 --studies x.csv", 2, "--limit does not apply")]
    [InlineData("analyze - --limit 50 --model binomial --ratio 1", 2, "line 2, column observed: ")]
    [InlineData("analyze - --limit 20 --json --csv", 2, "Choose one")]
    [InlineData("analyze absent.csv --limit 20", 2, "no such file")]
    [InlineData("analyse", 2, "--help")]
    [InlineData("simulate --studies 0 --periods 1 --seed 1 --out x", 2, "--studies: ")]
    [InlineData("status --server http://127.0.0.1:1", 3, "cannot be reached")]
    public async Task A_refusal_names_its_cause_and_has_its_exit_code(string command, int exitCode, string cause)
    {
        var result = await ToolProcess.RunAsync(command.Split(' '), Reports);

        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error);
    }
}
