using System.Text.Json;

namespace Sequential.Counting.Tests;

public sealed class ToolTests
{
    [Fact]
    [Trait("Pace", "Slow")]
    public async Task Every_comparator_finds_a_planted_effect_and_holds_alpha_for_the_other_outcomes()
    {
        var studies = await SimulatedSeason.AnalyzeAsync(outcomes: 61, "--seed", "1", "--plant", "outcome=o0; rr=5");

        foreach (var comparator in SimulatedSeason.Comparators)
        {
            var ofAllDoses = studies.FindAll(study => study.Name.Split('/') is [_, _, _, var last] && last == comparator);
            var planted = ofAllDoses.Single(study => study.Name.Contains("/o0/"));
            var others = ofAllDoses.Except([planted]).ToList();

            Assert.NotNull(planted.Signal);
            Assert.Equal(60, others.Count);

            // More than 8 of 60 has a chance of 0.3%. The ratio's standard error is under 0.025.
            Assert.InRange(others.Count(study => study.Signal is not null), 0, 8);
            Assert.InRange(others.Sum(study => study.Observed) / others.Sum(study => study.Expected), 0.93m, 1.07m);
        }
    }

    [Fact]
    public async Task An_effect_is_planted_only_in_its_stratum_dose_and_days()
    {
        using var folder = new TemporaryFolder();
        var tool = new Launch(ToolProcess.Executable, folder.Path);
        File.WriteAllText(folder.Combine("codes.txt"), "I40*\n");
        File.WriteAllText(
            folder.Combine("p.yaml"),
            Clinic.Protocol.Replace("min_gap: 5", "doses: [1, 2]").Replace("[I40*]", "{file: codes.txt}") + "\nsites: [North]");
        string[] simulate = ["simulate", "--protocol", "p.yaml", "--patients", "5000", "--seed", "1", "--out", "sites", "--json"];

        var simulated = (await tool.RunAsync([.. simulate, "--rate", "30", "--plant", "rr=100; dose=2; days=2-3; stratum=M"]))
            .Json<JsonElement>();
        var counted = await tool.RunAsync(
        [
            "count", "p.yaml", "--data", "sites/North", "--site", "North", "--out", "sent", "--private", "kept",
            "--extracted-at", simulated.GetProperty("extractedAt").GetString()!, "--memory", "300MB",
        ]);

        Assert.StartsWith("Counted 5,000 people (plain lists) for 4 studies", counted.Succeeded());
        Assert.Equal(
            ["p/a/dose-2/x,M,2", "p/a/dose-2/x,M,3"],
            Site.RowsOf(folder.Combine("sent", "onsets.csv")).Where(row => row[3] is not ("1" or "2" or "3"))
                .Select(row => string.Join(',', row[..3])));
        Assert.DoesNotContain(SimulatedSite.Prefix, counted.Output + counted.Error);
    }

    [Theory]
    [InlineData("simulate --protocol p.yaml --patients 9 --seed 1 --out .", "--out: './site-1' has tables that are not")]
    [InlineData("simulate --protocol p.yaml --patients 9 --seed 1 --out x --plant stratum=W", "stratum must be one of: F, M.")]
    [InlineData("simulate --protocol p.yaml --patients 9 --seed 1 --out x --limit 9", "--limit: It does not apply")]
    [InlineData("count p.yaml --data site-1 --site N --private x --out y --extracted-at 3/1/24", "--extracted-at: Must")]
    [InlineData(
        "count p.yaml --data postgres://u:se#cret@/ --site N --private x --out y --extracted-at 2024-03-01", "--data: Must")]
    public async Task A_mistaken_command_is_refused_and_writes_nothing(string command, string error)
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.Combine("p.yaml"), Clinic.Protocol);
        Directory.CreateDirectory(folder.Combine("site-1"));
        File.WriteAllText(folder.Combine("site-1", "people.csv"), Clinic.Tables["people"]);

        var result = await new Launch(ToolProcess.Executable, folder.Path).RunAsync(command.Split(' '));

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(error, result.Error);
        Assert.DoesNotContain("cret", result.Error);
        Assert.Equal(3, Directory.GetFileSystemEntries(folder.Path, "*", SearchOption.AllDirectories).Length);
    }
}
