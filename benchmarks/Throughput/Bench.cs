namespace Sequential.Benchmarks.Throughput;

/// <param name="Postgres">The database server, which both builds share.</param>
/// <param name="Other">
/// Another build's tool, which a comparison takes turns with, and any other benchmark runs. By default it is this build's.
/// </param>
internal sealed record Bench(PrivatePostgres Postgres, string Other)
{
    /// <summary>Measures two things in turns, since a shared machine's speed drifts within minutes.</summary>
    /// <returns>The turn whose ratio of times is the median, and the range of those ratios.</returns>
    public static async Task<(Usage One, Usage Other, string Ratio)> InTurnsAsync(
        int turns, Func<Task<Usage>> one, Func<Task<Usage>> other, Func<Task>? before = null)
    {
        List<(Usage One, Usage Other)> pairs = [];
        for (var turn = 0; turn < turns; turn++)
        {
            await (before?.Invoke() ?? Task.CompletedTask);
            var first = await (turn % 2 == 0 ? one : other)();
            pairs.Add(turn % 2 == 0 ? (first, await other()) : (await one(), first));
        }

        pairs = [.. pairs.OrderBy(Ratio)];
        var median = pairs[turns / 2];
        return (median.One, median.Other, $"{Ratio(median):F2}× ({Ratio(pairs[0]):F2} to {Ratio(pairs[^1]):F2})");

        static double Ratio((Usage One, Usage Other) pair) => pair.One.Seconds / pair.Other.Seconds;
    }
}
