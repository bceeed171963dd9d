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
}
