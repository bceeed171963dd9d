namespace Sequential.Platform.Tests;

public sealed class CycleCaseTests
{
    private static readonly string[] Wald = ["-T", "20", "--spending", "wald"];
    private static readonly string[] SelfControlled =
        ["--model", "binomial", "-T", "50", "--spending", "wald", "--risk-window", "1-21"];

    [Fact]
    public async Task A_row_that_vanishes_is_warned_of_and_becomes_zero_in_a_whole_extraction()
    {
        var strict = await AnalyzeAsync("season/vanished-row.csv", [.. Wald, "--strict"]);
        var whole = (await AnalyzeAsync("season/vanished-row.csv", [.. Wald, "--whole-extraction", "--json"]))
            .Json<List<Study>>()[0];

        Assert.Contains("lacks the row of stratum 'a'", strict.Error);
        Assert.NotEqual(0, strict.ExitCode);
        Assert.Equal((3, 1.5m), (whole.Observed, whole.Expected));
    }

    [Fact]
    public async Task A_site_whose_events_all_became_zero_is_flagged()
    {
        var strict = await AnalyzeAsync("season/zero-feed.csv", [.. Wald, "--strict"]);
        var accepted = await AnalyzeAsync("season/zero-feed.csv", [.. Wald, "--strict", "--accept", "S", "--reason", "Reviewed"]);

        Assert.Contains("fell from 20 to 0", strict.Error);
        Assert.Equal((true, 0), (strict.ExitCode != 0, accepted.ExitCode));
    }

    [Fact]
    public async Task Cases_whose_control_days_have_not_passed_are_refused_or_else_wait()
    {
        var refused = await AnalyzeAsync("files/open-windows.csv", [.. SelfControlled, "--ratio", "1", "--strict"]);
        var waits =
            await AnalyzeAsync("files/open-windows.csv", [.. SelfControlled, "--control-window", "22-42", "--strict", "--json"]);
        var study = waits.Json<List<Study>>()[0];

        Assert.Contains("--control-window", refused.Error);
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Equal((1, 0, StudyStatus.Monitoring), (study.Design.Ratio, study.Observed, study.Status));
        Assert.Equal("2025-W36", Assert.Single(study.OpenPeriods!).Period);
    }

    private static Task<ToolResult> AnalyzeAsync(string file, string[] flags) =>
        ToolProcess.RunAsync(["analyze", Path.Combine(ToolProcess.Checkout, "tests", "cases", file), .. flags]);
}
