using MathNet.Numerics.Distributions;
using Sequential.Statistics.Models;
using Sequential.Statistics.Monitoring;
using Sequential.Statistics.Solver;
using static Sequential.Statistics.Tests.Rows;

namespace Sequential.Statistics.Tests;

/// <summary>The rows of tests/reference/methods that give boundaries and their power.</summary>
public sealed class BoundaryReferenceTests
{
    public static TheoryData<string> Lines(string file) => Reference.Lines($"methods/{file}");

    [Theory]
    [MemberData(nameof(Lines), "sides_flat")]
    public void Flat_boundaries_of_either_tail(string line)
    {
        var row = Row("sides_flat", line);
        var design = WithTails(row, Boundary.Flat);

        var (solved, results) = MaxSprt.Power(design, [design.NullRr, row["rr"]]);

        Chance(row.Optional("critical_value_upper"), solved.Lower is null ? null : solved.Value - Jump(design.Sides()[0]));
        Chance(row["critical_value_lower"], (solved.Lower ?? solved).Value - Jump(design.Sides()[^1]));
        Chance(row["attained_alpha_upper"] + row["attained_alpha_lower"], solved.AttainedAlpha);
        Chance(row["attained_alpha_upper"], results[0].PowerUpper ?? 0);
        Chance(row["power_upper"], results[1].PowerUpper ?? 0);
        Chance(row["power_lower"], results[1].PowerLower ?? results[1].Power);
        Close(row["time_to_signal"], results[1].TimeToSignal);
        Close(row["sample_size"], results[1].SampleSize);

        static double Jump(Design tail) => MaxSprt.CriticalValue(tail).Conservative ? 1e-9 : 0;
    }

    [Theory]
    [MemberData(nameof(Lines), "sides_spending")]
    public void Spending_on_either_tail(string line)
    {
        var looks = LooksUpTo("sides_spending", line);
        var (row, design) = (looks[^1], WithTails(looks[0], Boundary.Spending));

        var (both, alone) = (Run(design), Array.ConvertAll(design.Sides(), Run));

        Assert.Equal(row.Optional("signal_at_or_above"), both.EventsToSignal);
        Assert.Equal(row.Optional("signal_at_or_below"), both.LowerEventsToSignal);
        Chance(row["alpha_spent_upper_alone"], alone.Length == 1 ? 0 : alone[0].AlphaSpent);
        Chance(row["alpha_spent_lower_alone"], alone[^1].AlphaSpent);
        Assert.Equal(row["alpha_spent_together"], both.AlphaSpent, 1e-10);

        SequentialTest Run(Design one) => looks.Aggregate(one.Begin(), (test, look) => test.Look(one.SampleOf(look["size"])));
    }

    [Theory]
    [MemberData(nameof(Lines), "spending_shapes")]
    public void Spending_shapes(string line)
    {
        var looks = LooksUpTo("spending_shapes", line);
        var (row, plain) = (looks[^1], looks[^1].Design(Boundary.Spending));
        var table =
            row.List("table_sizes").Zip(row.List("table_cumulative_alpha"), (x, y) => new SpendingPoint(x!.Value, y!.Value));

        CheckLook(looks, row.Text("shape") switch
        {
            "table" => plain with { SpendingTable = [.. table] },
            "pocock" => plain with { Spending = Spending.Pocock },
            _ => plain with { Spending = Spending.ObrienFleming },
        });
    }

    [Theory]
    [MemberData(nameof(Lines), "spending_wald")]
    public void Wald_spending(string line)
    {
        var looks = LooksUpTo("spending_wald", line);

        CheckLook(looks, looks[0]
            .Design(Boundary.Spending, ratio: looks[0].Optional("planned_ratio")) with
        { Spending = Spending.Wald });
    }

    [Theory]
    [MemberData(nameof(Lines), "own_thresholds")]
    public void Own_thresholds(string line)
    {
        var row = Row("own_thresholds", line);
        var (design, samples) = Protocol(row);
        var (steps, process) = TakenLook.Course(design, Looks(design, samples));

        // A design plans one ratio, so only the recursion itself can be given several.
        var result = row.List("ratio_or_ratio_in_each_period").Length > 1
            ? new Recursion(process(row["rr"]), new(null, 1)).Run(steps, timed: true).ToPerformance(design, steps, row["rr"])
            : MaxSprt.Power(design, row["rr"]);

        Chance(row["power_upper"], result.PowerUpper ?? result.Power);
        Chance(row["power_lower"], result.PowerLower ?? 0);
        Close(row["time_to_signal"], result.TimeToSignal);
        Close(row["sample_size"], result.SampleSize);
        if (row["rr"] == 1)
        {
            Chance(result.Power, samples.Aggregate(design.Begin(), (test, sample) => test.Look(sample)).AlphaSpent);
        }
    }

    [Theory]
    [MemberData(nameof(Lines), "conditional_event_limit")]
    public void Limits_in_events(string line)
    {
        var row = Row("conditional_event_limit", line);
        var history = row["gamma_shape"] > row["historical_events"] ? History.FixedPeriod : History.FixedCount;
        var design =
            Conditional(row, (int)row["historical_events"], history, row["alpha"], 1).WithEventLimit((int)row["event_limit"]);

        var (solved, results) = MaxSprt.Power(design, [row["rr"]]);

        Chance(row["critical_value"], solved.Value);
        Close(row["equivalent_limit_in_expected_events"], design.Limit);
        Chance(row["power"], results[0].Power);
        Close(row["events_to_signal"], results[0].EventsToSignal);
        Close(row["events_at_end"], results[0].EventsAtEnd);
    }

    /// <summary>The history lasts a set time, so its count is Poisson, and each count leads to its own design.</summary>
    [Theory]
    [MemberData(nameof(Lines), "conditional_fixed_history")]
    public void False_signals_when_the_history_is_a_fixed_period(string line)
    {
        var row = Row("conditional_fixed_history", line);
        var mean = row["mean_historical_events"];

        Chance(row["false_signal_rate_with_shape_h"], Rate(History.FixedCount));
        Chance(row["false_signal_rate_with_shape_h_plus_1"], Rate(History.FixedPeriod));

        double Rate(History history) => Enumerable.Range(1, (int)(mean + (8 * Math.Sqrt(mean)) + 8)).Sum(h =>
        {
            var design = Conditional(row, h, history, row["nominal_alpha"], h * row.Optional("person_time_ratio_limit") ?? 1);
            try
            {
                var steps = new SolvedDesign(
                    row.Optional("event_limit") is { } k ? design.WithEventLimit((int)k) : design, new(null, 1)).Steps;
                return Poisson.PMF(mean, h) * new Recursion(new PoissonProcess(mean / h), new(null, 1)).SignalProbability(steps);
            }
            catch (DesignException unreachable) when (unreachable.LargestAlpha is not null)
            {
                return double.NaN;
            }
        });
    }

    [Theory]
    [MemberData(nameof(Lines), "optimal")]
    public void Optimal_boundaries(string line)
    {
        var row = Row("optimal", line);
        var (design, rr, power) = (row.Design(), row["rr"], row["target_power"]);
        var objective = row.Text("objective") == "sample_size" ? Objective.SampleSize : Objective.TimeToSignal;
        var steps = new Induction(design, rr).Boundary(row["price"], row["reward"]);
        var thresholds = steps.Gates[1..].Select(gate => gate == Gate.Open ? null : (long?)gate.Threshold).ToList();
        var (solved, results) = MaxSprt.Power(design with { Thresholds = thresholds }, [rr, 2 * rr]);
        var flat = MaxSprt.SampleSize(design.With(design.Limit, 4, 0, design.GroupSizes), rr, power);

        var found = MaxSprt.Optimize(design, rr, power, objective);

        Assert.Equal(row.List("events_to_signal_at_each_look"), thresholds.Select(count => (double?)count));
        Chance(row["attained_alpha"], solved.AttainedAlpha);
        Chance(row["power"], results[0].Power);
        Close(row["time_to_signal"], results[0].TimeToSignal);
        Close(row["sample_size"], results[0].SampleSize);
        Close(row["time_to_signal_at_twice_rr"], results[1].TimeToSignal);
        Assert.Equal(row["flat_m4_limit"], flat.Limit);
        Chance(row["flat_m4_power"], flat.Performance.Power);
        Close(row["flat_m4_time_to_signal"], flat.Performance.TimeToSignal);
        Close(row["flat_m4_sample_size"], flat.Performance.SampleSize);
        Close(row["flat_m4_time_to_signal_at_twice_rr"], MaxSprt.Power(flat.Design, 2 * rr).TimeToSignal);
        Close(row["gain_in_objective"], 1 - (Cost(results[0]) / Cost(flat.Performance)));
        Close(row["randomised_bound"], found.Bound);
        Assert.InRange(Cost(found.Performance), found.Bound, (1 + 1e-6) * Cost(results[0]));
        Assert.InRange(found.AttainedAlpha, 0.04, design.Alpha);
        Assert.InRange(found.Performance.Power, power, 1);
        Assert.Equal(found.Performance, MaxSprt.Power(found.Design, rr));

        double Cost(Performance one) => objective == Objective.SampleSize ? one.SampleSize : one.TimeToSignal!.Value;
    }

    private static Design Conditional(Reference row, int h, History history, double alpha, double limit) =>
        new(limit, (int)row["min_events"], 0, alpha, row.Optional("null_rr") ?? 1, Model.Conditional, historicalEvents: h)
        {
            History = history,
        };

    private static Design WithTails(Reference row, Boundary boundary) =>
        row.Design(boundary, alpha: row["alpha_upper"] + row["alpha_lower"]) with
        {
            Tails = row["alpha_upper"] > 0 ? Tails.Two : Tails.Lower,
            LowerAlpha = row["alpha_upper"] > 0 ? row["alpha_lower"] : null,
        };

    private static void CheckLook(List<Reference> looks, Design design)
    {
        var (test, row, groups) = (design.Begin(), looks[^1], new List<(double, long Events)>());
        foreach (var look in looks)
        {
            groups.Add(
                (look.Optional("ratio_in_period") ?? design.Ratio ?? 1, (long)look["size"] - groups.Sum(one => one.Events)));
            test = test.Look(design.Ratio is null ? Sample.Expected(look["size"]) : Sample.Events(groups));
        }

        Assert.Equal(row["alpha_budget"], new AlphaBudget(new(design)).At(row["size"]), 1e-8 * row["alpha_budget"]);
        Assert.Equal(row.Optional("events_to_signal"), test.EventsToSignal);
        Chance(row["alpha_spent"], test.AlphaSpent);
    }
}
