using Sequential.Silo;

namespace Sequential.Platform.Tests;

public sealed class CompactionPolicyTests
{
    /// <summary>One letter a reading: A for an aggressive compaction, F for a plain one.</summary>
    [Theory]
    [InlineData(new[] { 0, 50_000, 50_000, 20_000, 0, 0, 0 }, new[] { 0, 0, 0, 0, 0, 0, 0 }, ".....A.")]
    [InlineData(new[] { 0, 999, 0, 0 }, new[] { 0, 0, 0, 0 }, "....")]
    [InlineData(new[] { 0, 0, 0, 0, 0 }, new[] { 10, 84, 85, 10, 100 }, "..F.F")]
    [InlineData(new[] { 0, 10_001, 10_000 }, new[] { 0, 150, 150 }, "..F")]
    [InlineData(new[] { 0, 90_000, 90_000, 0, 0, 0 }, new[] { 0, 300, 600, 600, 600, 0 }, "....A.")]
    public void Memory_is_compacted_after_visitors_leave_or_gaps_grow_and_never_beside_many_studies(
        int[] visitors, int[] gapMegabytes, string expected)
    {
        var policy = new CompactionPolicy { LastingGaps = 10_000_000 };

        var due = visitors.Zip(gapMegabytes, (count, gaps) =>
            policy.Next(10_000 + count, count, gaps * 1_000_000L)?.ToString()[0] ?? '.');

        Assert.Equal(expected, string.Concat(due));
    }
}
