namespace Sequential.Platform.Tests;

public sealed class SimulateTests : IDisposable
{
    private static readonly string[] Files = ["studies.csv", "reports.csv"];

    private readonly TemporaryFolder _folder = new();

    private string[] Example => Simulate("--studies 12 --periods 30 --sites 3 --seed 1 --elevated 0.25");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_example_is_what_its_command_writes_and_a_run_that_is_cut_off_leaves_it_whole()
    {
        (await ToolProcess.RunAsync(Example)).Succeeded();
        AssertHoldsTheExample();

        using var huge = ToolProcess.Start(Simulate("--studies 10000 --periods 10000 --seed 1"));
        try
        {
            await Eventually.TrueAsync(() => new DirectoryInfo(_folder.Path).GetFiles("reports*").Any(file => file.Length > 1e6));
        }
        finally
        {
            huge.Kill();
            await huge.WaitForExitAsync();
        }

        AssertHoldsTheExample();
    }

    [Fact]
    public async Task So_is_the_biased_family()
    {
        const string Options = "--studies 10 --periods 12 --seed 4 --limit 50 --rr 4 --family biased --controls 30";
        (await ToolProcess.RunAsync(Simulate($"{Options} --bias-mean 0.3 --bias-sd 0.2"))).Succeeded();

        AssertHoldsTheExample("biased");
    }

    [Fact]
    public async Task An_analysis_finds_the_dispersion_that_was_simulated()
    {
        (await ToolProcess.RunAsync(Simulate("--studies 20 --periods 100 --seed 1 --limit 500 --true-dispersion 3"))).Succeeded();

        var studies =
            (await ToolProcess.RunAsync("analyze", _folder.Combine("reports.csv"), "-T", "500", "--json")).Json<List<Study>>();

        Assert.Equal(3, studies.Average(study => study.DispersionCheck!.Estimate), 0.35);
        Assert.All(studies, study => Assert.True(study.DispersionCheck!.Warning));
    }

    [Fact]
    public async Task Real_files_are_never_overwritten()
    {
        const string Real = "period,observed,expected\n1,2,1.5\n";
        File.WriteAllText(_folder.Combine("reports.csv"), Real);

        Assert.Equal(2, (await ToolProcess.RunAsync(Example)).ExitCode);
        Assert.Equal(Real, File.ReadAllText(_folder.Combine("reports.csv")));
    }

    private string[] Simulate(string options) => ["simulate", .. options.Split(' '), "--out", _folder.Path];

    private void AssertHoldsTheExample(string example = "simulated") => Assert.All(Files, file => Assert.Equal(
        File.ReadAllText(Path.Combine(ToolProcess.Checkout, "examples", example, file)),
        File.ReadAllText(_folder.Combine(file))));
}
