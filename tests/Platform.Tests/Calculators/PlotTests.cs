using System.Buffers.Binary;
using System.Xml.Linq;
using static Sequential.Platform.Tests.Calculator;

namespace Sequential.Platform.Tests;

public sealed class PlotTests
{
    [Fact]
    public async Task An_svg_has_real_text_a_curve_for_each_choice_and_nothing_that_a_strict_policy_forbids()
    {
        using var folder = new TemporaryFolder();

        await TextAsync($"compare --rr 2 -M 1 -D 0 3 6 --true-rr 2 4 --plot {folder.Combine("new", "delays.svg")}");

        var elements = XElement.Load(folder.Combine("new", "delays.svg")).Descendants()
            .ToLookup(element => element.Name.LocalName);
        Assert.Subset(
            elements["text"].Select(text => text.Value).ToHashSet(),
            new HashSet<string> { "D = 0", "D = 3", "D = 6", "True RR 4. Quickest at power 0.9: D = 0", "Power to detect RR 2" });
        var curves = elements["polyline"].Where(line => (double)line.Attribute("stroke-width")! > 1)
            .Where(line => line.Attribute("points")!.Value.Count(',') > 4);
        Assert.Equal([2, 2, 2], curves.CountBy(line => $"{line.Attribute("stroke-dasharray")}").Select(style => style.Value));
        Assert.Empty(elements["style"].Concat(elements["script"]).Concat(elements["image"]));
        Assert.Empty(elements.SelectMany(group => group).Attributes("style"));
    }

    [Fact]
    public async Task A_png_is_drawn_at_twice_the_size()
    {
        using var folder = new TemporaryFolder();

        await TextAsync($"compare --rr 3 -M 1 4 --true-rr 3 --plot {folder.Combine("m.PNG")}");

        var png = await File.ReadAllBytesAsync(folder.Combine("m.PNG"));
        Assert.Equal("PNG"u8, png.AsSpan(1, 3));
        Assert.Equal(1920, BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(16)));
        Assert.True(png.Length > 30_000, "A blank picture would be smaller.");
    }

    [Fact]
    public void A_curve_passes_through_the_comparison_and_ends_where_no_limit_has_more_power()
    {
        var design = new StudyDesign { Model = Statistics.Model.Conditional, HistoricalEvents = 3 };
        var comparison = new CompareCalculation(design, rr: 5, power: 0.72, trueRrs: [8], minEvents: [4], delays: []);

        var row = Assert.Single(comparison.Run(new()).Value!);
        var curve = new CurvesCalculation(comparison).Run(new()).Value!;

        Assert.Equal(row.TimeToSignal, Assert.Single(curve, point => Math.Abs(point.Power - 0.72) < 1e-6).TimeToSignal);
        Assert.InRange(curve.Max(point => point.Power), 0.74, 0.98);
    }
}
