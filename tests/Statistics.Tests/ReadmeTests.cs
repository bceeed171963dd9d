using static System.FormattableString;

namespace Sequential.Statistics.Tests;

public sealed class ReadmeTests
{
    [Fact]
    public void The_package_example_is_this_code_and_gives_the_figures_in_its_comments()
    {
        // Watch until 20 events are expected, and signal on no fewer than 4.
        var design = new Design(limit: 20, minEvents: 4, alpha: 0.05);
        var criticalValue = MaxSprt.CriticalValue(design).Value;    // 3.176370
        var power = MaxSprt.Power(design, rr: 2).Power;             // 0.941
        var limit = MaxSprt.SampleSize(design, 2, 0.9).Limit;       // 16.5613

        // At the first look, 9 events were observed where 2.5 were expected.
        var sample = Sample.Expected(2.5);
        var test = SequentialTest.Start(design, criticalValue).Look(sample);
        var signal = 9 >= test.EventsToSignal;                      // True
        var rrLower = Estimate.Of(design, sample, 9).RrLower;       // 1.65

        var example = Lines("README.md").SkipWhile(line => line != "```csharp").Skip(3).TakeWhile(line => line != "```").ToList();
        Assert.Contains(string.Join('\n', example), string.Join('\n', Lines("ReadmeTests.cs")), StringComparison.Ordinal);
        Assert.Equal(
            Invariant($"{criticalValue:F6} {power:F3} {limit:F4} {signal} {rrLower:F2}").Split(' '),
            example.SelectMany(line => line.Split(" // ").Skip(1)));
    }

    private static IEnumerable<string> Lines(string file) =>
        File.ReadLines(Path.Combine(AppContext.BaseDirectory, "readme", file)).Select(line => line.Trim());
}
