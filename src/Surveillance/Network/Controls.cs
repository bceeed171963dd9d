using MathNet.Numerics.Distributions;
using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A family's negative controls: whether they are enough, and what they show.</summary>
internal sealed class Controls
{
    private const int Least = 20;
    private const int Advised = 50;

    private readonly List<Study> _used;
    private readonly int _leftOut;
    private readonly string? _lack;
    private readonly BiasFit? _fit;

    public Controls(IEnumerable<Study> controls)
    {
        List<Study> withData = [.. controls.Where(control => control is { Expected: > 0, Evidence: not null })];
        _used = withData.FindAll(PValues.CanBeCalibrated);
        _leftOut = withData.Count - _used.Count;
        _lack = Lack(_used);
        _fit = _lack is null ? new(_used.Select(TotalsOf)) : null;
    }

    public bool AreEnough => _fit is not null;

    /// <summary>The bias by which to calibrate a study: for a control, that of the others. Null if there is no fit.</summary>
    public Bias? BiasFor(Study study)
    {
        var index = study.NegativeControl ? _used.FindIndex(control => control.Name == study.Name) : -1;
        if (index < 0)
        {
            return _fit?.Bias;
        }

        return HasAllEvents(study) ? null : _fit?.Without(index);
    }

    /// <param name="ranked">The controls, each calibrated by the others.</param>
    /// <param name="uncalibrated">How many of the family's other studies could not be calibrated.</param>
    public Calibration Describe(IReadOnlyList<RankedStudy> ranked, int uncalibrated)
    {
        var count = _used.Count;
        if (_fit is not { Bias: var bias })
        {
            return new(false, count, $"Not calibrated. {_lack} {LeftOutInWords()}".TrimEnd());
        }

        var significant = ranked.Count(control => control.CalibratedPValue <= 0.05);
        var tooMany = Binomial.CDF(0.05, count, significant - 1) >= 0.99;
        var tooExtreme = _used.Exists(HasAllEvents) || ranked.Any(control => control.CalibratedPValue < 0.05 / count);
        var warns = tooMany || tooExtreme;
        string?[] sentences =
        [
            FitInWords(bias),
            $"Each checked against the others, {significant} of them {(significant == 1 ? "has" : "have")} p at or under 0.05, "
                + Invariant($"where up to {0.05 * count:F1} are expected."),
            warns ? "Warning: they do not fit one normal bias. Look into those with the smallest p-values." : null,
            LeftOutInWords(),
            count < Advised ? $"{Advised} controls or more would give more power." : null,
            uncalibrated > 0 ? $"{Wording.Count(uncalibrated, "study is", "studies are")} ranked without calibration." : null,
        ];
        return new(true, count, string.Join(' ', sentences.OfType<string>()))
        {
            BiasMean = bias.Mean,
            BiasSd = bias.Sd,
            ControlsSignificant = significant,
            Warning = warns,
        };
    }

    private static NegativeControl TotalsOf(Study control)
    {
        var size = control.LastLook?.Controls is { } comparators ? control.Observed + comparators : (double)control.Expected;
        var design = control.Pooled is { } pooled ? control.Design with { Ratio = pooled.Ratio } : control.Design;
        return new(design.ToDesign(), size, control.Observed);
    }

    private static string? Lack(List<Study> controls)
    {
        var large = controls.Count(control => control.Expected >= 1);
        if (large < Least)
        {
            return $"It needs {Least} negative controls with at least 1 expected event each, and has {large}.";
        }

        var events = controls.Sum(control => control.Observed);
        if (events < Least)
        {
            return $"Its negative controls need {Least} events in all, and have {events}.";
        }

        var compared = controls.Sum(control => control.LastLook?.Controls);
        return compared < Least && controls.TrueForAll(control => control.LastLook?.Controls is not null)
            ? $"Its negative controls need {Least} events among their comparators, and have {compared}."
            : null;
    }

    private string? LeftOutInWords() => _leftOut == 0
        ? null
        : $"Another {Wording.Count(_leftOut, "control")} cannot be used, since the ratio varies too widely within each.";

    private string FitInWords(Bias bias)
    {
        var low = Math.Exp(bias.Mean - (1.96 * bias.Sd));
        var high = Math.Exp(bias.Mean + (1.96 * bias.Sd));
        return Invariant($"Calibrated by {_used.Count:N0} negative controls: with no real effect, a study's RR tends to ")
            + Invariant($"{Math.Exp(bias.Mean):F2}, and for 95% of studies to between {low:F2} and {high:F2} ")
            + Invariant($"(log bias of mean {bias.Mean:F3} and SD {bias.Sd:F3}).");
    }

    /// <summary>The others then have no events on one side, and so no fit.</summary>
    private bool HasAllEvents(Study control)
    {
        var others = _used.FindAll(other => other.Name != control.Name);
        return others.TrueForAll(other => other.Observed == 0) || others.TrueForAll(other => other.LastLook?.Controls == 0);
    }
}
