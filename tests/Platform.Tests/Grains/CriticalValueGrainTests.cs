using Sequential.Statistics;

namespace Sequential.Platform.Tests;

public sealed class CriticalValueGrainTests
{
    [Fact]
    public async Task A_thousand_studies_with_one_design_cause_one_solve_and_none_after_a_restart()
    {
        var database = await Shared.DatabaseAsync();
        await using (var platform = await TestPlatform.StartAsync(database, silos: 2))
        {
            var registered = await Task.WhenAll(
                Enumerable.Range(0, 1_000).Select(index => platform.RegisterAsync($"study {index}", 10_000, index)));

            Assert.Equal(1, platform.Solves);
            Assert.All(registered, one => Assert.Equal(4.4557150017, one.Study.CriticalValue!.Value, 1e-8));
            Assert.Equal("1000", await Sql.RunAsync(database, "select count(*) from sequential.mt_events"));
        }

        await using var restarted = await TestPlatform.StartAsync(database);
        Assert.Equal(4.4557150017, (await restarted.RegisterAsync("one more", 10_000)).Study.CriticalValue!.Value, 1e-8);
        Assert.Equal(0, restarted.Solves);

        await restarted.RegisterAsync("another design", 21);
        Assert.Equal(1, restarted.Solves);
    }

    [Fact]
    public async Task A_solve_that_outlasts_a_call_is_polled_for_while_studies_go_on()
    {
        await using var platform = await TestPlatform.StartAsync(await Shared.DatabaseAsync());
        await platform.RegisterAsync("running");
        using var release = new ManualResetEventSlim();
        var busy = Enumerable.Range(0, Environment.ProcessorCount).Select(_ => platform.Get<SolverThreads>().RunAsync<string>(
            Lane.Registration,
            options =>
            {
                release.Wait(options.CancellationToken);
                return "done";
            },
            default)).ToList();

        var solving = platform.Get<CriticalValues>().SolveAsync(new Design(21), default);
        var polled = await platform.Get<IGrainFactory>().GetGrain<ICriticalValueGrain>("probe").Poll(new() { Limit = 5 });
        var receipt = await platform.SubmitAsync(TestPlatform.Week("running", 1, 1));

        Assert.Equal((null, 1, false), (polled, receipt.Added, solving.IsCompleted));
        release.Set();
        Assert.Equal(3.1920238079, (await solving).Value!.CriticalValue!.Value, 1e-8);
        await Task.WhenAll(busy);
    }
}
