using Sequential.Silo.Embedded;

namespace Sequential.Platform.Tests.Embedded;

public sealed class TetheredProcessTests
{
    [Fact]
    public async Task A_child_that_ignores_the_signal_while_it_starts_is_still_stopped()
    {
        using var folder = new TemporaryFolder();
        const string Slow = "trap '' TERM; echo starting; sleep 0.3; trap 'exit 7' TERM; while :; do sleep 0.05; done";
        var child = TetheredProcess.Start(["sh", "-c", Slow], "TERM", new BoundedLog(folder.Combine("log")));
        await Eventually.TrueAsync(() => child.LastOutput == "starting");

        await child.DisposeAsync();

        Assert.Equal(7, await child.Exited);
    }

    [Fact]
    public async Task Once_it_is_disposed_of_neither_the_child_nor_its_watcher_is_left()
    {
        using var folder = new TemporaryFolder();
        var child = TetheredProcess.Start(
            ["sh", "-c", "echo started; exec sleep 600"], "TERM", new BoundedLog(folder.Combine("log")), litter: folder.Path);
        await Eventually.TrueAsync(() => child.LastOutput == "started");
        Assert.Contains(folder.Path, await ProcessesAsync());

        await child.DisposeAsync();

        Assert.DoesNotContain(folder.Path, await ProcessesAsync());

        static Task<string?> ProcessesAsync() => ShortCommand.OutputAsync(["ps", "-A", "-ww", "-o", "args="], default);
    }
}
