namespace Sequential.Platform.Tests;

/// <summary>The tool's flags for files as they are published.</summary>
public sealed class PublishedFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public async Task A_dry_run_shows_what_was_understood_and_no_result()
    {
        var run = await ToolProcess.RunAsync("analyze", Case("files/no-period.csv"), "-T", "20", "--dry-run");

        Assert.Matches("(?s)Strata: +young, old\nTotals: +11 observed, 8.5 expected\n+$", run.Succeeded());
        Assert.Contains("one look", run.Error);
    }

    [Fact]
    public async Task The_flag_that_is_advised_for_a_studies_file_works()
    {
        File.WriteAllText(_folder.Combine("studies.csv"), "study,limit,aplha\na,20,0.01\n");
        string[] analyze = ["analyze", Case("files/no-period.csv"), "--studies", _folder.Combine("studies.csv"), "--json"];

        var refused = await ToolProcess.RunAsync(analyze);
        var studies = (await ToolProcess.RunAsync([.. analyze, "--studies-column", "alpha=aplha"])).Json<List<Study>>();

        Assert.Contains("--studies-column 'alpha=aplha'", refused.Error);
        Assert.Equal(0.01, Assert.Single(studies).Design.Alpha);
    }

    [Fact]
    public async Task A_delay_curve_is_printed_as_the_flag_that_takes_it()
    {
        var run = await ToolProcess.RunAsync("delay-curve", Case("files/triangle-of-new-reports.csv"), "--new-reports");

        Assert.EndsWith("--reporting-delay \"0=0.5; 7=0.8; 14=0.95; 21=1\"\n", run.Succeeded());
    }

    public void Dispose() => _folder.Dispose();

    private static string Case(string path) => Path.Combine(AppContext.BaseDirectory, "cases", path);
}
