using Xunit.Abstractions;

// Many tests wait for a server or a time-out, so one at a time for each core would leave the cores idle.
[assembly: CollectionBehavior(MaxParallelThreads = 4)]
[assembly: TestCollectionOrderer("Sequential.Platform.Tests.LongestFirst", "Sequential.Platform.Tests")]

namespace Sequential.Platform.Tests;

/// <summary>A run ends with its last test, so the long ones must not start late.</summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    private static readonly string[] Longest =
        [nameof(FaultRunTests), nameof(FeedFaultTests), nameof(OutageTests), nameof(ClusterTests), nameof(DemoTests)];

    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) => testCollections
        .OrderBy(tests => !IsLong(tests.DisplayName))
        .ThenBy(tests => tests.DisplayName, StringComparer.Ordinal);

    private static bool IsLong(string collection) =>
        collection == DashboardFixture.Collection
            || Longest.Any(name => collection.EndsWith($".{name}", StringComparison.Ordinal));
}
