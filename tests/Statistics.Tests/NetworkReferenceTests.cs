using MathNet.Numerics.Distributions;

namespace Sequential.Statistics.Tests;

/// <summary>
/// The rows of tests/reference/network. Those of q-values, the dispersion check and sites are the study rules'.
/// </summary>
public sealed class NetworkReferenceTests
{
    public static TheoryData<string> Lines(string file) => Reference.Lines($"network/{file}");

    [Theory]
    [MemberData(nameof(Lines), "p_values")]
    public void P_values(string line)
    {
        var row = Row("p_values", line);

        Close(row["p"], new SequentialPValue(row.Design(), row["evidence"]).Plain());
    }

    [Theory]
    [MemberData(nameof(Lines), "p_value_looks")]
    public void Evidence_look_by_look(string line)
    {
        var (row, lines) = (Row("p_value_looks", line), Lines("p_value_looks").ToList<string>());
        var looks = lines[..(lines.IndexOf(line) + 1)].Select(earlier => Row("p_value_looks", earlier))
            .Where(one => one.Text("case") == row.Text("case")).Select(one => (one["size"], (long)one["count"])).ToList();

        var evidence = Evidence.LargestLlr(row.Design(), looks);

        Close(row["evidence"], evidence);
        Close(row["p"], new SequentialPValue(row.Design(), evidence).Plain());
        if (row.Optional("count_at_limit") is { } count)
        {
            Assert.Equal(count, Evidence.CountAtLimit(row.Design(), looks.SkipLast(1).LastOrDefault(), looks[^1]));
        }
    }

    [Theory]
    [MemberData(nameof(Lines), "calibration_fit")]
    public void Fits(string line)
    {
        var row = Row("calibration_fit", line);
        var fit = Fit(row.Text("controls")!);

        var bias = row.Optional("left_out") is { } control ? fit.Without((int)control - 1) : fit.Bias;

        Close(row["mean"], bias.Mean);
        Close(row["sd"], bias.Sd);
        Close(row["chance_bias_below_0"], bias.Components.Sum(one => one.Weight * Normal.CDF(one.Mean, one.Sd, 0)));
        Close(row["chance_bias_above_ln2"], bias.Components.Sum(one => one.Weight * Normal.CDF(-one.Mean, one.Sd, -Math.Log(2))));
    }

    [Theory]
    [MemberData(nameof(Lines), "calibrated_p_values")]
    public void Calibrated_p_values(string line)
    {
        var row = Row("calibrated_p_values", line);
        var pValue = new SequentialPValue(row.Design(), row["evidence"]);

        Close(row["p"], pValue.Calibrated(BiasOf(row)));
        Assert.Equal(1, pValue.Calibrated(BiasOf(row), tolerance: 1e-5) / row["p"], 1e-4);
    }

    [Theory]
    [MemberData(nameof(Lines), "calibrated_critical_values")]
    public void Calibrated_critical_values(string line)
    {
        var row = Row("calibrated_critical_values", line);

        var solved = MaxSprt.CriticalValue(row.Design() with { Bias = BiasOf(row) });

        Close(row["critical_value"], solved.Value!.Value);
        Close(row["attained_alpha"], solved.AttainedAlpha);
    }

    [Theory]
    [MemberData(nameof(Lines), "dispersion_designs")]
    public void Dispersed_designs(string line)
    {
        var row = Row("dispersion_designs", line);

        var (solved, results) = MaxSprt.Power(row.Design(), [2]);

        Close(row["critical_value"], solved.Value!.Value);
        Close(row["attained_alpha"], solved.AttainedAlpha);
        Close(row["power_rr_2"], results[0].Power);
    }

    private static Reference Row(string file, string line) => Reference.Row($"network/{file}", line);

    private static void Close(double expected, double actual) => Assert.Equal(expected, actual, 1e-7 * Math.Abs(expected));

    private static Bias BiasOf(Reference row) =>
        row.Text("controls") is { } controls ? Fit(controls).Bias : Bias.Normal(row["bias_mean"], row["bias_sd"]);

    private static BiasFit Fit(string controls) =>
        new(Reference.Rows("network/controls_input").Select(row => controls == "binomial"
        ? new NegativeControl(
            new(9, model: Model.Binomial, ratio: row["ratio"]), row["cases"] + row["controls"], (long)row["cases"])
        : new NegativeControl(new(9), row["expected"], (long)row[$"observed_{controls}"])));
}
