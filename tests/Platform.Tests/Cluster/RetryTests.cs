using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class RetryTests
{
    [Fact]
    public async Task A_call_whose_silo_vanishes_is_applied_once_and_gets_the_answer_that_it_would_have_had()
    {
        await using var platform = await StartAsync(await Shared.DatabaseAsync());
        var (real, next) = (platform.Get<IGrainFactory>().GetGrain<IStudyGrain>("s"), Vanish.Never);
        var grain = Interceptor.Of<IStudyGrain>((method, arguments) =>
        {
            (var vanish, next) = (next, Vanish.Never);
            var answer = vanish == Vanish.BeforeTheCall ? null : (Task?)method.Invoke(real, arguments);
            answer?.Wait();
            return vanish == Vanish.Never ? answer : throw new SiloUnavailableException();
        });
        var commands = ActivatorUtilities.CreateInstance<StudyCommands>(
            platform.Get<IServiceProvider>(), Interceptor.Of<IGrainFactory>((_, _) => grain));
        var registration = new Registration { Sites = ["a", "b"], Design = new() { Limit = 50 } };

        next = Vanish.BeforeItsAnswer;
        Assert.True((await commands.RegisterAsync("s", registration, "test", dryRun: false, default)).Value?.Created);

        next = Vanish.BeforeTheCall;
        Assert.Equal(new Receipt { Added = 1, Version = 2 }, await SubmitAsync(AtSiteA(1)));

        next = Vanish.BeforeItsAnswer;
        Assert.Equal(new Receipt { Added = 1, Version = 3 }, await SubmitAsync(AtSiteA(2)));

        // This one really is a duplicate, of the call before.
        next = Vanish.BeforeItsAnswer;
        Assert.Equal(new Receipt { Duplicate = true, Unchanged = 1, Version = 3 }, await SubmitAsync(AtSiteA(2)));

        next = Vanish.BeforeItsAnswer;
        Assert.Equal("1", (await commands.ForceLookAsync("s", null, "test")).Value?.LastLook?.Period);

        next = Vanish.BeforeItsAnswer;
        Report[] reports = [AtSiteA(2).Reports![0], new() { Period = "2", Site = "b", Observed = 30, Expected = 1 }];
        var signalled = (await commands.SubmitAsync(new() { Study = "s", Reports = reports }, "test")).Value!;
        Assert.Equal(new Receipt { Added = 1, Unchanged = 1, Status = StudyStatus.Signal, Version = 7 }, signalled.Receipt);
        Assert.Equal((1, "2"), (signalled.Looks, signalled.Signal?.Period));

        var types = (await platform.EventsAsync("s")).CountBy(recorded => recorded.Type).ToDictionary();
        Assert.Equal((3, 1), (types["reports-received"], types["look-forced"]));

        async Task<Receipt?> SubmitAsync(Submission submission) =>
            (await commands.SubmitAsync(submission, "test")).Value?.Receipt;

        static Submission AtSiteA(int week) => new()
        {
            Id = $"{week}",
            Study = "s",
            Reports = [new() { Period = $"{week}", Site = "a", Observed = 1, Expected = 1 }],
        };
    }

    private enum Vanish
    {
        Never,
        BeforeTheCall,
        BeforeItsAnswer,
    }

    /// <summary>
    /// Stands in for a grain factory or a grain, so that a real call can end as it does when its silo is declared dead.
    /// </summary>
    public class Interceptor : DispatchProxy
    {
        private Func<MethodInfo, object?[]?, object?> _call = (_, _) => null;

        public static T Of<T>(Func<MethodInfo, object?[]?, object?> call)
            where T : class
        {
            var proxy = Create<T, Interceptor>();
            ((Interceptor)(object)proxy)._call = call;
            return proxy;
        }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _call(targetMethod!, args);
    }
}
