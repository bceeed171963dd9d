using System.Reflection;
using Microsoft.Extensions.DependencyInjection;
using Sequential.Grains;
using static Sequential.Platform.Tests.TestPlatform;

namespace Sequential.Platform.Tests;

public sealed class RetryTests
{
    [Fact]
    public async Task A_call_in_doubt_is_repeated_only_where_the_answer_stays_true()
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
        await commands.RegisterAsync(
            "s", new() { Sites = ["a", "b"], Design = new() { Limit = 50 } }, "test", dryRun: false, default);

        next = Vanish.BeforeTheCall;
        Assert.Equal(1, (await commands.SubmitAsync(AtSiteA(1), "test")).Value?.Receipt.Added);

        next = Vanish.BeforeItsAnswer;
        Assert.Equal(Unavailable.Cluster, (await commands.SubmitAsync(AtSiteA(2), "test")).Refusal);

        // Another's submission really is a duplicate.
        await commands.SubmitAsync(AtSiteA(3), "another");
        next = Vanish.BeforeItsAnswer;
        Assert.True((await commands.SubmitAsync(AtSiteA(3), "test")).Value?.Receipt.Duplicate);

        next = Vanish.BeforeItsAnswer;
        Assert.Equal(Unavailable.Cluster, (await commands.ForceLookAsync("s", null, "test")).Refusal);

        var types = (await platform.EventsAsync("s")).CountBy(recorded => recorded.Type).ToDictionary();
        Assert.Equal((3, 1), (types["reports-received"], types["look-forced"]));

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
