namespace Sequential.Statistics.Tests;

public sealed class ReferenceTests
{
    public static TheoryData<string> Lines(string file) => Reference.Lines(file);

    [Theory]
    [MemberData(nameof(Lines), "paper_critical_values")]
    public void Critical_values_match_the_papers_tables_1_and_3(string line)
    {
        var row = Reference.Row("paper_critical_values", line);
        if (row.Optional("exact") is null)
        {
            var refusal = Assert.Throws<DesignException>(() => MaxSprt.CriticalValue(row.Design()));
            Assert.Equal(row["attained_alpha"], refusal.LargestAlpha!.Value, 1e-9);
            return;
        }

        var result = AssertExact(row);
        Assert.Equal(row.Optional("liberal_alpha") is not null, result.Conservative);
        Assert.Equal(row.Optional("liberal_alpha") ?? 0, result.LiberalAlpha ?? 0, 1e-8);

        // The paper misses the jump in this one cell: see docs/method.md.
        if ((row["limit"], row["delay"]) != (2.5, 2))
        {
            Assert.Equal(row["published"], result.Value!.Value, 1.5e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Lines), "paper_conservative")]
    public void Both_sides_of_a_jump_match_the_papers_table_4(string line)
    {
        var row = Reference.Row("paper_conservative", line);
        var result = MaxSprt.CriticalValue(row.Design());

        Assert.True(result.Conservative);
        Assert.Equal(row["cv_conservative"], result.Value!.Value, 1.5e-6);
        Assert.Equal(row["cv_liberal"], result.LiberalValue!.Value, 1.5e-6);
        Assert.Equal(row["alpha_conservative"], result.AttainedAlpha, 0.5e-5);
        Assert.Equal(row["alpha_liberal"], result.LiberalAlpha!.Value, 0.5e-5);
    }

    [Theory]
    [MemberData(nameof(Lines), "poisson_critical_values")]
    public void Poisson_critical_values_match_beyond_the_paper(string line) =>
        Assert.False(AssertExact(Reference.Row("poisson_critical_values", line)).Conservative);

    [Theory]
    [MemberData(nameof(Lines), "other_critical_values")]
    public void Binomial_grouped_and_conditional_critical_values_match(string line)
    {
        var row = Reference.Row("other_critical_values", line);
        Assert.Equal(row.Text("model") != "conditional", AssertExact(row).Conservative);
    }

    [Theory]
    [MemberData(nameof(Lines), "paper_performance")]
    public void Performance_matches_the_papers_tables_2_and_5(string line)
    {
        var row = Reference.Row("paper_performance", line);
        var result = MaxSprt.Power(row.Design(), row["rr"]);

        Assert.Equal(row["power"], result.Power, 1e-8);
        Assert.Equal(row["time_to_signal"], result.TimeToSignal!.Value, 1e-6);
        Assert.Equal(row["sample_size"], result.SampleSize, 1e-6);
        Assert.Equal(row["published_power"], result.Power, 0.00051);
    }

    [Theory]
    [InlineData("flat", null)]
    [InlineData("spending rho=0.5", 0.5)]
    [InlineData("spending rho=1", 1.0)]
    public void Thresholds_and_alpha_spent_match_look_by_look(string boundary, double? rho)
    {
        var rows = Reference.Rows("poisson_looks").Where(row => row.Text("boundary") == boundary).ToList();
        var design = new Design(
            rows[0]["limit"], (int)rows[0]["min_events"], boundary: rho is null ? Boundary.Flat : Boundary.Spending, rho: rho);
        var test = SequentialTest.Start(design, MaxSprt.CriticalValue(design).Value);

        var expected = 0m;
        foreach (var row in rows)
        {
            expected += (decimal)row["expected_in_period"];
            test = test.Look(Sample.Expected((double)expected));
            Assert.Equal((long)row["events_to_signal"], test.EventsToSignal);
            Assert.Equal(row["alpha_spent"], test.AlphaSpent, 1e-9);
        }
    }

    [Theory]
    [InlineData(2, 16.5613)]
    [InlineData(1.5, 61.7911)]
    public void Smallest_limits_for_90_percent_power_match(double rr, double limit) =>
        Assert.Equal(limit, MaxSprt.SampleSize(new Design(1), rr, 0.9).Limit, 0.5e-4);

    [Fact]
    public void The_comparison_of_minimum_events_matches_the_paper()
    {
        var rows = MaxSprt.Compare(new Design(1), 1.5, 0.95, trueRrs: [1.5, 2, 3, 4], minEvents: [1, 2, 3, 4, 6, 8, 10]);

        var limits = rows.Where(row => row.Performance.Rr == 2 && row.Design.MinEvents is not (2 or 8));
        Assert.Equal([82.27, 78.49, 77.18, 75.19, 72.55], limits.Select(row => Math.Round(row.Design.Limit, 2)));
        Assert.Equal(
            [(1.5, 10), (2, 6), (3, 3), (4, 2)],
            rows.Where(row => row.Quickest).Select(row => (row.Performance.Rr, row.Design.MinEvents)).Order());
    }

    private static CriticalValue AssertExact(Reference row)
    {
        var result = MaxSprt.CriticalValue(row.Design());
        Assert.InRange(result.Value!.Value - row["exact"], -1e-8, result.Conservative ? 1e-6 : 1e-8);
        Assert.Equal(row["attained_alpha"], result.AttainedAlpha, 1e-9);
        Assert.True(result.AttainedAlpha <= row.Design().Alpha);
        return result;
    }
}
