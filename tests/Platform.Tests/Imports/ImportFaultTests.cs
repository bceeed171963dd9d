using System.Net;
using System.Text;

namespace Sequential.Platform.Tests;

[Trait("Pace", "Slow")]
public sealed class ImportFaultTests
{
    private static readonly List<string> Studies = [.. Enumerable.Range(10, 20).Select(study => $"s-{study}")];

    [Fact]
    public async Task A_correction_that_a_kill_cuts_off_is_listed_and_finished_and_outlasts_the_bad_import()
    {
        var database = await Shared.DatabaseAsync();
        await using var doomed = await Nodes.StartAsync(database);
        await doomed.RegisterAsync(Studies);
        var bad = await doomed.ImportAsync(FileOf(first: 10));
        var id = await doomed.ImportAsync(FileOf(first: 1), "?dryRun=true");
        await using (await DatabaseLock.TakeAsync(database, "select from sequential.studies where key >= 's-27' for update"))
        {
            var cutOff = doomed.ImportAsync(FileOf(first: 1));
            await Eventually.GetAsync(() => doomed.RecordAsync(id), record => record?.Stored == 17);
            await doomed.KillAsync();
            await Assert.ThrowsAsync<HttpRequestException>(() => cutOff);
        }

        await using var node = await Nodes.StartAsync(database);
        var stopped = await node.RecordAsync(id);
        await Eventually.GetAsync(() => node.Http.PostAsync("imports", FileOf(first: 1), "text/csv"), IsAvailable);
        (await node.WithdrawAsync(bad)).As<CorrectedStudies>();

        Assert.Equal((ImportState.Stopped, 17, 20), (stopped?.State, stopped?.Stored, stopped?.Studies));
        Assert.Equal(ImportState.Stored, (await node.RecordAsync(id))?.State);
        Assert.Equal(Studies.Select(_ => 1L), (await node.StudiesAsync("s-")).Select(study => study.Observed));

        static bool IsAvailable(Answer answer) => answer.Status != HttpStatusCode.ServiceUnavailable;
    }

    [Fact]
    public async Task Two_files_that_are_sent_to_two_nodes_at_once_end_as_if_one_had_come_first()
    {
        var database = await Shared.DatabaseAsync();
        await using var one = await LocalNode.StartAsync(database);
        await using var other = await LocalNode.StartAsync(database);
        List<string> studies = [.. Enumerable.Range(0, 400).Select(study => $"both-{study}")];
        await one.RegisterAsync(studies);

        await Task.WhenAll(
            one.ImportAsync(ImportedFiles.Header + string.Concat(studies.Select(study => $"{study},1,1,9\n"))),
            other.ImportAsync(
                ImportedFiles.Header + string.Concat(Enumerable.Reverse(studies).Select(study => $"{study},1,2,9\n"))));

        Assert.Single((await one.StudiesAsync("both-")).DistinctBy(study => study.Observed));
    }

    [Fact]
    public async Task A_file_that_a_node_has_too_little_memory_for_is_refused_whole()
    {
        await using var node =
            await Nodes.StartAsync(await Shared.DatabaseAsync(), new() { ["DOTNET_GCHeapHardLimit"] = "0xC000000" });
        await node.RegisterAsync(Studies);

        var answer = await node.Http.PostAsync("imports", ManyRows(), "text/csv");

        answer.Is(HttpStatusCode.RequestEntityTooLarge, "too little memory");
        Assert.All(await node.StudiesAsync("s-"), study => Assert.Equal(1, study.Version));
        await node.ImportAsync(FileOf(first: 1));
    }

    [Fact]
    public async Task The_tool_says_when_it_is_out_of_memory()
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder.Combine("many.csv"), ManyRows());

        var result = await ToolProcess.RunAsync(
            ["analyze", folder.Combine("many.csv"), "--limit", "20"],
            input: null,
            new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = "0x3000000", ["DOTNET_GCgen0size"] = "0" });

        Assert.Equal(2, result.ExitCode);
        Assert.Contains("not enough memory", result.Error);
    }

    private static string FileOf(int first) =>
        ImportedFiles.Header + string.Concat(Studies.Select((study, index) => $"{study},1,{(index == 0 ? first : 1)},9\n"));

    private static string ManyRows()
    {
        var file = new StringBuilder("study,period,site,observed,expected\n");
        for (var row = 0; row < 1_000_000; row++)
        {
            file.Append(null, $"{Studies[row % 20]},{row / 2_000},{row / 20 % 100},{row % 3},1\n");
        }

        return file.ToString();
    }
}
