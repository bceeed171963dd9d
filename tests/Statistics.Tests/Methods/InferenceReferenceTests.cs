using Sequential.Statistics.Models;
using Sequential.Statistics.Monitoring;
using Sequential.Statistics.Numerics;
using Sequential.Statistics.Solver;
using static Sequential.Statistics.Tests.Rows;

namespace Sequential.Statistics.Tests;

/// <summary>The rows of tests/reference/methods on what a study says while it runs, and once it has ended.</summary>
public sealed class InferenceReferenceTests
{
    public static TheoryData<string> Lines(string file) => Reference.Lines($"methods/{file}");

    [Theory]
    [MemberData(nameof(Lines), "inference_after_stopping")]
    public void Inference_after_stopping(string line)
    {
        var row = Row("inference_after_stopping", line);
        var ((design, samples), count) = (Protocol(row), (long)row["last_count"]);
        var test = samples.Index().Aggregate(design.Begin(), (before, look) =>
            before.Replay(look.Item, design.Thresholds?[look.Index], design.LowerThresholds?[look.Index]));

        var (adjusted, (upper, lower)) =
            (test.Adjust(count, row["level"])!, new Stagewise(design, Looks(design, samples), count).PValues());

        Chance(row["p_upper"], upper);
        Chance(row["p_lower"], lower);
        Chance(design.Tails == Tails.Two
            ? Math.Min(1, 2 * Math.Min(row["p_upper"], row["p_lower"]))
            : row["p_upper"], adjusted.PValue);
        Close(row["interval_low"], adjusted.RrLower);
        Close(row["median_unbiased_rr"], adjusted.Rr);
        Close(row["interval_high"], adjusted.RrUpper);
    }

    [Theory]
    [MemberData(nameof(Lines), "conditional_power")]
    public void Conditional_power(string line)
    {
        var row = Row("conditional_power", line);
        var (design, size) =
            (row.Design(row.Text("boundary") == "flat" ? Boundary.Flat : Boundary.Spending), row["present_size"]);
        var taken = design.GroupSizes is null ? [size] : LookPlan.Sizes(design).Where(planned => planned <= size);
        var test = taken.Aggregate(design.Begin(), (before, next) => before.Look(design.SampleOf(next)));

        Chance(row["conditional_power"],
            test.ConditionalPower(design.SampleOf(size), (long)row["present_count"], [row["rr"]])[0]);
    }

    /// <summary>Goes through every way in which the study can end, with its chance.</summary>
    [Theory]
    [MemberData(nameof(Lines), "interval_coverage")]
    public void Coverage_of_the_intervals(string line)
    {
        var row = Row("interval_coverage", line);
        var (design, rr) = (row.Design(), row["rr"]);
        var (test, alive, next, before) = (design.Begin(), Band.AtZero(), new Band(), 0.0);
        List<(double Chance, bool Signal, double Rr, bool Plain, bool Adjusted)> ends = [];
        foreach (var size in LookPlan.Sizes(design))
        {
            test = test.Look(design.SampleOf(size));
            CountProcess.Of(design, rr).Advance(alive, before, size, next, new());
            var threshold = test.EventsToSignal ?? long.MaxValue;
            for (var count = size == design.Limit ? next.Low : threshold; count < next.End; count++)
            {
                if (next.At(count) > 1e-15)
                {
                    var (plain, adjusted) = (Estimate.Of(design, design.SampleOf(size), count), test.Adjust(count)!);
                    ends.Add((
                        next.At(count), count >= threshold, plain.Rr ?? double.PositiveInfinity,
                        plain.RrLower <= rr && !(plain.RrUpper < rr), adjusted.RrLower <= rr && !(adjusted.RrUpper < rr)));
                }
            }

            next.DropFrom(threshold);
            (alive, next, before) = (next, alive, size);
        }

        var (signals, below) = (ends.FindAll(end => end.Signal), 0.0);
        var power = signals.Sum(end => end.Chance);
        Chance(row["power"], power);
        Chance(row["unadjusted_95_coverage"], ends.Where(end => end.Plain).Sum(end => end.Chance));
        Chance(row["unadjusted_95_coverage_at_signal"], signals.Where(end => end.Plain).Sum(end => end.Chance) / power);
        Chance(row["stagewise_95_coverage"], ends.Where(end => end.Adjusted).Sum(end => end.Chance));
        Chance(row["stagewise_95_coverage_at_signal"], signals.Where(end => end.Adjusted).Sum(end => end.Chance) / power);
        Close(row["median_plain_estimate_at_signal"], signals.OrderBy(end => end.Rr)
            .First(end => (below += end.Chance) >= power / 2).Rr);
    }
}
