using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>The work behind one family's list: a fit to its controls, and then p-values, which need not come at once.</summary>
public sealed class FamilyAssessment
{
    /// <summary>A larger family is calibrated to a relative 1e-4, which takes a third of the work.</summary>
    private const int ExactUpTo = 200;

    private readonly Controls _controls;

    /// <param name="studies">One of <see cref="Families"/>.</param>
    public FamilyAssessment(IEnumerable<Study> studies)
    {
        // In name order, so that sums are the same to the last bit in whatever order the studies come.
        Studies = [.. studies.OrderBy(study => Name.Fold(study.Name), StringComparer.Ordinal)];
        _controls = new(Studies.Where(study => study.NegativeControl));
    }

    public IReadOnlyList<Study> Studies { get; }

    /// <summary>What the spellings of one family's name have in common. It is empty for the studies without a family.</summary>
    public static string KeyOf(string? family) => Name.Fold(family?.Trim() ?? "");

    public static ILookup<string, Study> Families(IEnumerable<Study> studies) => studies.ToLookup(study => KeyOf(study.Family));

    /// <summary>A study's p-values. Several threads may ask at once.</summary>
    public RankedStudy Assess(Study study, SolveOptions options)
    {
        var ranked = RankedStudy.Of(study, PValues.Of(study, options));
        if (!_controls.AreEnough || study.Evidence is null)
        {
            return ranked;
        }

        if (!PValues.CanBeCalibrated(study))
        {
            return ranked with { NotCalibrated = "its ratio varies too widely" };
        }

        if (_controls.BiasFor(study) is not { } bias)
        {
            return ranked with { NotCalibrated = "the other controls have no events" };
        }

        var tolerance = Studies.Count <= ExactUpTo ? 1e-12 : 1e-5;
        return PValues.Calibrated(study, bias, tolerance, options) is { } calibrated
            ? ranked with { CalibratedPValue = calibrated }
            : ranked with { NotCalibrated = "a design this large takes more work than one study is allowed" };
    }

    /// <param name="assessed">What <see cref="Assess"/> gave for each of the <see cref="Studies"/>, in their order.</param>
    public Family Conclude(IEnumerable<RankedStudy> assessed)
    {
        var byRole = assessed.Zip(Studies, (ranked, study) => (Ranked: ranked, study.NegativeControl))
            .OrderBy(one => (one.Ranked.InForce, one.Ranked.PValue))
            .ToLookup(one => one.NegativeControl, one => one.Ranked);
        List<RankedStudy> controls = [.. byRole[true]];
        List<RankedStudy> tests = [.. byRole[false]];
        var calibration = _controls.Describe(controls, uncalibrated: tests.Count(test => test.NotCalibrated is not null));
        return new(Studies[0].Family, tests.Count, calibration, tests, controls);
    }
}
