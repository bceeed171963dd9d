using MathNet.Numerics.Distributions;
using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A family's negative controls: whether they are enough, and what they show.</summary>
internal sealed class Controls
{
    private const int Least = 20, Advised = 50;

    private readonly List<Study> _used;
    private readonly string? _lack;
    private readonly BiasFit? _fit;

    public Controls(IEnumerable<Study> controls)
    {
        _used = [.. controls.Where(control => control is { Expected: > 0, RatioVaries: false, Evidence: not null })];
        _lack = Lack(_used);
        _fit = _lack is not null ? null : new(_used.Select(control => new NegativeControl(
            control.Design.ToDesign(), control.Observed + control.LastLook?.Controls ?? (double)control.Expected,
            control.Observed)));
    }

    /// <summary>The bias by which to calibrate a study: for a control, that of the others. Null if there is no fit.</summary>
    public Bias? BiasFor(Study study) =>
        study.NegativeControl && _used.FindIndex(control => control.Name == study.Name) is >= 0 and var index
            ? (HasAllEvents(study) ? null : _fit?.Without(index))
            : _fit?.Bias;

    public Calibration Describe(IReadOnlyList<RankedStudy> ranked)
    {
        if (_fit is not { Bias: var bias })
        {
            return new(false, _used.Count, $"Not calibrated. {_lack}");
        }

        var count = _used.Count;
        var significant = ranked.Count(control => control.CalibratedPValue <= 0.05);
        var failed = Binomial.CDF(0.05, count, significant - 1) >= 0.99 || _used.Exists(HasAllEvents)
            || ranked.Any(one => one.CalibratedPValue < 0.05 / count);
        var (low, high) = (Math.Exp(bias.Mean - (1.96 * bias.Sd)), Math.Exp(bias.Mean + (1.96 * bias.Sd)));
        var summary = Invariant($"Calibrated by {count:N0} negative controls: with no real effect, a study's RR tends to ")
            + Invariant($"{Math.Exp(bias.Mean):F2}, and for 95% of studies to between {low:F2} and {high:F2} ")
            + Invariant($"(log bias of mean {bias.Mean:F3} and SD {bias.Sd:F3}). Each checked against the others, {significant} ")
            + Invariant(
                $"of them {(significant == 1 ? "has" : "have")} p at or under 0.05, where up to {0.05 * count:F1} are expected.")
            + (failed ? " Warning: they do not fit one normal bias. Look into those with the smallest p-values." : "")
            + (count < Advised ? $" {Advised} controls or more would give more power." : "");
        return new(true, count, summary)
        {
            BiasMean = bias.Mean,
            BiasSd = bias.Sd,
            ControlsSignificant = significant,
            Warning = failed,
        };
    }

    /// <summary>The others then have no events on one side, and so no fit.</summary>
    private bool HasAllEvents(Study control) => _used.Where(other => other.Name != control.Name).ToList() is var others
        && (others.TrueForAll(other => other.Observed == 0) || others.TrueForAll(other => other.LastLook?.Controls == 0));

    private static string? Lack(List<Study> controls)
    {
        var (large, events) = (controls.Count(control => control.Expected >= 1), controls.Sum(control => control.Observed));
        var compared = controls.TrueForAll(control => control.LastLook?.Controls is not null)
            ? controls.Sum(control => control.LastLook?.Controls)
            : null;
        return large < Least ? $"It needs {Least} negative controls with at least 1 expected event each, and has {large}."
            : events < Least ? $"Its negative controls need {Least} events in all, and have {events}."
            : compared < Least ? $"Its negative controls need {Least} events among their comparators, and have {compared}."
            : null;
    }
}
