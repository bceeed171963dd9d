using Sequential.Statistics.Monitoring;
using Sequential.Statistics.Solver;

namespace Sequential.Statistics.Tests;

/// <summary>Reads the files of tests/reference/methods, and compares to their tolerances.</summary>
internal static class Rows
{
    public static Reference Row(string file, string line) => Reference.Row($"methods/{file}", line);

    /// <summary>The rows of one study, from its first look up to this one.</summary>
    public static List<Reference> LooksUpTo(string file, string line)
    {
        var lines = Reference.Lines($"methods/{file}").ToList<string>();
        var last = lines.IndexOf(line);
        return lines[(last + 1 - (int)Row(file, line)["look"])..(last + 1)].ConvertAll(earlier => Row(file, earlier));
    }

    public static void Chance(double? expected, double? actual) => Assert.Equal(expected ?? -1, actual ?? -1, 1e-8);

    public static void Close(double expected, double? actual) =>
        Assert.Equal(expected, actual ?? double.PositiveInfinity, double.IsFinite(expected) ? 1e-6 * Math.Abs(expected) : 0);

    /// <summary>A design whose own thresholds are the row's, and the sample at each of its looks.</summary>
    public static (Design Design, Sample[] Samples) Protocol(Reference row)
    {
        var (sizes, ratios) = (row.List("sizes").OfType<double>().ToArray(), row.List("ratio_or_ratio_in_each_period"));
        var groups = sizes.Zip(sizes.Prepend(0), (size, before) => (double)((decimal)size - (decimal)before)).ToArray();
        var design = row.Design(limit: sizes[^1], ratio: ratios.FirstOrDefault(), groupSizes: groups) with
        {
            Thresholds = Counts("signal_at_or_above"),
            LowerThresholds = Counts("signal_at_or_below"),
        };
        return (design, [.. sizes.Select((size, look) => ratios is [] ? Sample.Expected(size) : Sample.Events(
            groups[..(look + 1)].Select((events, at) => (ratios[Math.Min(at, ratios.Length - 1)]!.Value, (long)events))))]);

        long?[]? Counts(string column) => row.Text(column) is null ? null : Array.ConvertAll(row.List(column), one => (long?)one);
    }

    public static List<TakenLook> Looks(Design design, Sample[] samples) =>
    [
        .. samples.Select((sample, look) => new TakenLook(
            sample.Size,
            new(design.LowerThresholds?[look] ?? -1, design.Thresholds?[look] ?? Gate.Open.Threshold),
            sample.Since(samples.ElementAtOrDefault(look - 1))!)),
    ];

    public static SequentialTest Begin(this Design design)
    {
        var solved = MaxSprt.CriticalValue(design);
        return SequentialTest.Start(design, solved.Value, solved.Lower?.Value);
    }
}
