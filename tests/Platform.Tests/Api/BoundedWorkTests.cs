using System.Threading.Channels;

namespace Sequential.Platform.Tests;

/// <summary>Each test occupies something for as long as it likes, so none depends on how long anything takes.</summary>
public sealed class BoundedWorkTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    [Fact]
    public async Task A_family_that_waits_for_a_large_study_holds_up_no_other_and_answers_with_its_newest_data()
    {
        await using var platform = await TestPlatform.StartAsync(await Shared.DatabaseAsync());
        await AddAsync(platform, "small", "quick", limit: 20);
        await AddAsync(platform, "large", "slow", limit: 60_000);
        var discoveries = platform.Get<Discoveries>();
        using var release = new ManualResetEventSlim();
        var busy = Occupy(platform.Get<SolverThreads>(), Lane.Slow, release);

        var waiting = discoveries.ReadAsync(new("slow"), null, default);
        var other = await discoveries.ReadAsync(new("quick"), null, default).WaitAsync(Patience);
        var page = await platform.Get<StudyDetailReader>().ReadAsync("small", default, false, [], default).WaitAsync(Patience);
        await platform.SubmitAsync(TestPlatform.Week("large", 2, 5));
        var again = await discoveries.ReadAsync(new("quick"), null, default).WaitAsync(Patience);
        Assert.False(waiting.IsCompleted);
        release.Set();

        Assert.Equal("small", other.Value!.Families.Single().Studies.Single().Study);
        Assert.Same(other.Value.Families[0].Calibration, again.Value!.Families[0].Calibration);
        Assert.True(page.Value!.Verification!.Ok);
        Assert.Equal(9, (await waiting.WaitAsync(Patience)).Value!.Families.Single().Studies.Single().Observed);
        await busy;
    }

    [Fact]
    public async Task A_study_is_shown_and_verified_while_every_download_is_stuck()
    {
        await using var platform = await TestPlatform.StartAsync(await Shared.DatabaseAsync());
        await AddAsync(platform, "shown", "any", limit: 20);
        var reading = Channel.CreateUnbounded<bool>();
        var release = new TaskCompletionSource<Outcome<string>>();
        var downloads = Enumerable.Range(0, 4).Select(_ => platform.Get<Exports>().ReadAsync(
            null,
            readModel: false,
            _ =>
            {
                reading.Writer.TryWrite(true);
                return release.Task;
            },
            default)).ToList();
        await reading.Reader.ReadAllAsync().Take(4).CountAsync();

        var page = await platform.Get<StudyDetailReader>().ReadAsync("shown", default, true, [], default).WaitAsync(Patience);
        var verified = await platform.Get<StudyAudit>().VerifyAsync("shown", default).WaitAsync(Patience);

        Assert.True(page.Value!.Verification!.Ok && verified.Value!.Ok);
        release.SetResult("done");
        await Task.WhenAll(downloads);
    }

    private static async Task AddAsync(TestPlatform platform, string study, string family, double limit)
    {
        var registration = new Registration { Design = new() { Limit = limit }, Family = family };
        Assert.Null((await platform.Commands.RegisterAsync(study, registration, "test", dryRun: false, default)).Refusal);
        await platform.SubmitAsync(TestPlatform.Week(study, 1, 4));
    }

    private static Task<Outcome<string>[]> Occupy(SolverThreads threads, Lane lane, ManualResetEventSlim release) => Task.WhenAll(
        Enumerable.Range(0, SolverThreads.MostInOneLane).Select(_ => threads.RunAsync<string>(
            lane,
            options =>
            {
                release.Wait(options.CancellationToken);
                return "done";
            },
            default)));
}
