using System.Globalization;
using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>P-values, labels and checks in plain words, the same wherever a study is shown.</summary>
public static class NetworkWording
{
    public static string? Chance(double? chance)
    {
        var format = chance switch
        {
            < 0.001 => "0.0e0",
            < 0.1 => "0.0000",
            _ => "0.00",
        };
        return chance?.ToString(format, CultureInfo.InvariantCulture);
    }

    public static string Title(this Family family) => family.Name ?? "Studies without a family";

    public static string Tally(this Family family)
    {
        var found =
            $"{Wording.Count(family.Discoveries, "discovery", "discoveries")} and {Wording.Count(family.Signals, "signal")}";
        var places = family.Places == family.Studies.Count ? "" : $", in {Wording.Count(family.Places, "place")}";
        var tally = $"{found} among {Wording.Count(family.Studies.Count, "study", "studies")}{places}.";
        if (family.Controls.Count == 0)
        {
            return tally;
        }

        var signalled = family.Controls.Count(control => control.Signal is not null);
        return Invariant($"{tally} Of its {Wording.Count(family.Controls.Count, "negative control")}, {signalled:N0} signalled.");
    }

    public static string? Notes(this RankedStudy study)
    {
        string?[] notes =
        [
            study.DispersionWarning ? "overdispersed" : null,
            study.LabelledAfterData ? "labelled after data" : null,
            study.NotCalibrated is { } reason ? $"not calibrated, since {reason}" : null,
        ];
        return notes.Any(note => note is not null) ? string.Join("; ", notes.OfType<string>()) : null;
    }

    /// <summary>Null if it has no labels, and never had.</summary>
    public static string? Labels(this Study study)
    {
        if (study is { Family: null, NegativeControl: false, LabelledAfterData: false })
        {
            return null;
        }

        var role = study.NegativeControl ? "A negative control" : "A study";
        var family = study.Family is { } name ? $"the family {Text.Quote(name)}" : "no family";
        var late = study.LabelledAfterData ? ", labelled so after its data had begun to come" : "";
        return $"{role} in {family}{late}.";
    }

    /// <summary>Null for a binomial study, which has no such check.</summary>
    public static string? Dispersion(this Study study)
    {
        if (study.Design.Ratio is not null)
        {
            return null;
        }

        if (study.DispersionCheck is not { } check)
        {
            return "The dispersion check needs 10 events, and 5 periods whose expected counts are not far below the others'.";
        }

        var blocks = check.BlockEstimate is { } block ? Invariant($" and {block:F2} between blocks of four") : "";
        var allowed = study.Design.Dispersion is { } dispersion ? Invariant($"the design allows {dispersion}") : "Poisson's is 1";
        var warning = check.Warning
            ? " Warning: that is more than chance explains, so false signals are likelier than alpha says, "
                + "unless the risk itself has changed."
            : "";
        var advice = check.DesignWith > 100
            ? "No design can allow for so much: the expected counts need a better model."
            : Invariant($"For a new Poisson study of such data, give dispersion {Math.Ceiling(check.DesignWith * 100) / 100}.");
        return Invariant($"Dispersion {check.Estimate:F2} between periods{blocks}, where {allowed}.{warning} {advice}");
    }

    /// <summary>Null if none is flagged.</summary>
    public static string? Sites(IReadOnlyList<string>? flagged) => flagged switch
    {
        [var one] => $"Site {one} has more than its share of the events.",
        [_, ..] => $"Sites {string.Join(", ", flagged.Take(5))}{(flagged.Count > 5 ? " and others" : "")} "
            + "have more than their shares of the events.",
        _ => null,
    };

    /// <summary>What should make a reviewer doubt a signal, or trust it. It needs the figures of its family.</summary>
    public static IEnumerable<string> Verdicts(this Study study) => new[]
    {
        study.FamilyVerdict(),
        study.DispersionCheck is { Warning: true } ? "Its counts vary more than its model allows." : null,
        Sites(study.FlaggedSites),
        study.LabelledAfterData ? "Labelled after its data came." : null,
    }.OfType<string>();

    /// <summary>Whether bias or chance could explain a signal. Null if the study lacks its family's figures.</summary>
    public static string? FamilyVerdict(this Study study) => study switch
    {
        _ when study.HasTurned() => "It now has more events than expected, which it no longer tests for.",
        { Signal.Direction: Direction.Lower } => "Fewer events than expected: no sign of harm.",
        { NegativeControl: true } => "A negative control: this is bias or chance.",
        { QValue: null } => null,
        { QValue: <= 0.05, CalibratedPValue: null } => "A discovery, but not calibrated for bias.",
        { QValue: <= 0.05 } => "A discovery, even allowing for the family's bias.",
        { CalibratedPValue: > 0.05, PValue: <= 0.05 } => "The family's bias could explain it.",
        { CalibratedPValue: null } => "Chance could explain it among so many studies. Not calibrated.",
        _ => "Chance could explain it among so many studies.",
    };
}
