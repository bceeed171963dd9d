namespace Sequential.Platform.Tests;

/// <summary>A committed copy, in tests/snapshots, of something that users' programs depend on.</summary>
internal static class Snapshot
{
    public static void Match(string name, string actual)
    {
        var path = Path.Combine(ToolProcess.Checkout, "tests", "snapshots", name);
        if (Environment.GetEnvironmentVariable("UPDATE_SNAPSHOTS") == "1")
        {
            File.WriteAllText(path, actual);
        }

        var (kept, now) = (File.ReadAllText(path).Split('\n'), actual.Split('\n'));
        var same = kept.AsSpan().CommonPrefixLength(now);
        Assert.True(
            same == Math.Max(kept.Length, now.Length),
            $"""
            tests/snapshots/{name} differs at line {same + 1}.
              It has: {kept.ElementAtOrDefault(same)}
              Now:    {now.ElementAtOrDefault(same)}
            If users' programs keep working, run: UPDATE_SNAPSHOTS=1 scripts/test --filter Snapshot
            """);
    }
}
