using System.Text.Json;
using Sequential.Silo.Embedded;

namespace Sequential.Platform.Tests.Embedded;

/// <summary>One installation stands for both here. scripts/check-release moves a folder between two real versions.</summary>
[Trait("Pace", "Slow")]
public sealed class DataUpgradeTests
{
    [Fact]
    public async Task Everything_moves_the_old_files_stay_and_a_move_that_is_cut_off_loses_nothing()
    {
        using var data = new TemporaryFolder();
        var (cluster, successor) = (data.Combine("postgres", "cluster"), data.Combine("postgres", "successor"));
        Dictionary<string, string> client = [];
        string signals;
        await using (var server = await ServerProcess.StartAsync(["--data", data.Path]))
        {
            (await server.RunAsync("studies", "add", "examples/pediarix_studies.csv")).Succeeded();
            (await server.RunAsync("import", "examples/pediarix.csv", "--where", "study=pediarix-fever")).Succeeded();
            signals = (await server.RunAsync("signals", "--csv")).Succeeded();
            client["SEQUENTIAL_API_KEY"] = (await server.RunAsync("keys", "create", "admin", "--role", "admin", "--json"))
                .Json<JsonElement>().GetProperty("key").GetString()!;
            Assert.Contains("already in use", (await ToolProcess.RunAsync("upgrade-data", "--data", data.Path)).Error);
            await server.StopAsync();
        }

        var moved = await DataFolder.UseAsync(data.Path, async folder =>
        {
            using var held = folder;
            var installed = await PostgresBinaries.FindAllAsync(PrivatePostgres.ChosenPrograms, default);
            var programs = PostgresBinaries.Choose(installed, folder.ReadMajorVersion(), "");
            return await DataUpgrade.MoveAsync(folder, programs, programs, default);
        }, default);

        // As if the machine had stopped between the two renames.
        Directory.Move(cluster, successor);
        await using var again = await ServerProcess.StartAsync(["--data", data.Path]);
        client["SEQUENTIAL_SERVER"] = again.Url;
        (await ToolProcess.RunAsync(["import", "examples/pediarix.csv"], null, client)).Succeeded();
        var later = (await ToolProcess.RunAsync(["signals", "--csv"], null, client)).Succeeded();

        Assert.True(File.Exists(Path.Combine(moved.Kept!, "PG_VERSION")));
        Assert.StartsWith(signals, later);
        Assert.Contains("pediarix-neurological", later);
        Assert.Equal(3, (await again.RunAsync("signals")).ExitCode);
    }
}
