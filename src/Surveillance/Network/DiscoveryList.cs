using System.Text.Json.Serialization;

namespace Sequential.Surveillance;

/// <summary>How the false discovery rate is held.</summary>
[JsonConverter(typeof(WordConverter<FdrMethod>))]
public enum FdrMethod
{
    /// <summary>Benjamini and Hochberg's.</summary>
    Bh,

    /// <summary>Benjamini and Yekutieli's, which is stricter.</summary>
    By,
}

/// <summary>Studies ranked by their evidence, family by family.</summary>
/// <param name="Fdr">The false discovery rate at which the list is read.</param>
/// <param name="Method">How it is held.</param>
/// <param name="Guarantee">What that promises, in words.</param>
/// <param name="Families">In name order, after the studies that have no family.</param>
public sealed record DiscoveryList(double Fdr, FdrMethod Method, string Guarantee, IReadOnlyList<Family> Families);

/// <summary>The studies that share a family's name.</summary>
/// <param name="Name">Null for the studies that have none.</param>
/// <param name="Places">The number of tests that its q-values allow for.</param>
/// <param name="Calibration">What its negative controls show.</param>
/// <param name="Studies">All but the controls, with the strongest evidence first.</param>
/// <param name="Controls">Its negative controls, in the same order. They have no q-values.</param>
public sealed record Family(
    [property: JsonPropertyName("family")] string? Name, int Places, Calibration Calibration, IReadOnlyList<RankedStudy> Studies,
    IReadOnlyList<RankedStudy> Controls)
{
    /// <summary>How many studies have a q-value at or under the rate.</summary>
    public int Discoveries => Studies.Count(study => study.Discovery);

    /// <summary>How many studies have signalled by their own test.</summary>
    public int Signals => Studies.Count(study => study.Signal is not null);
}

/// <summary>The bias that a family's negative controls show.</summary>
/// <param name="Calibrated">Whether they are enough, so that the q-values rest on calibrated p-values.</param>
/// <param name="Controls">How many the fit uses, or would use.</param>
/// <param name="Summary">The fit and its check in words, or else what is lacking.</param>
public sealed record Calibration(bool Calibrated, int Controls, string Summary)
{
    /// <summary>The mean log bias of a new study.</summary>
    public double? BiasMean { get; init; }

    /// <summary>Its standard deviation.</summary>
    public double? BiasSd { get; init; }

    /// <summary>The controls whose p-value, calibrated by the others, is at or under 0.05.</summary>
    public int? ControlsSignificant { get; init; }

    /// <summary>Whether those are more, or more extreme, than chance explains.</summary>
    public bool Warning { get; init; }
}

/// <summary>One study in its family's list.</summary>
public sealed record RankedStudy
{
    /// <summary>Its name.</summary>
    public required string Study { get; init; }

    /// <summary>Where it stands by its own test.</summary>
    public StudyStatus Status { get; init; }

    /// <summary>The look at which that test signalled, if it has.</summary>
    public SignalLook? Signal { get; init; }

    /// <summary>Its events, or cases, so far.</summary>
    public long Observed { get; init; }

    /// <summary>Binomial only: its controls.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Controls { get; init; }

    /// <summary>Those expected.</summary>
    public decimal Expected { get; init; }

    /// <summary>Its relative risk; null where that is undefined or infinite.</summary>
    public double? Rr { get; init; }

    /// <summary>The approximate standard error of the log RR. Null where the RR is 0 or null.</summary>
    public double? StandardError { get; init; }

    /// <summary>Its sequential p-value. Null only if its log cannot be read.</summary>
    public double? PValue { get; init; }

    /// <summary>Null unless it is calibrated. A control's comes from the fit to the other controls.</summary>
    public double? CalibratedPValue { get; init; }

    /// <summary>Why it is not calibrated although its family is. It is then ranked by its plain p-value.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? NotCalibrated { get; init; }

    /// <summary>The lowest false discovery rate at which it would be listed.</summary>
    public double? QValue { get; init; }

    /// <summary>Whether that is at or under the list's rate.</summary>
    public bool Discovery { get; init; }

    /// <summary>Whether its family or its role as a control was changed after reports had come.</summary>
    public bool LabelledAfterData { get; init; }

    /// <summary>Whether its counts vary more than its model allows, so that its p-values may be too small.</summary>
    public bool DispersionWarning { get; init; }

    /// <summary>The p-value by which it is ranked.</summary>
    internal double InForce => CalibratedPValue ?? PValue ?? 1;

    internal static RankedStudy Of(Study study, double? pValue) => new()
    {
        Study = study.Name,
        Status = study.Status,
        Signal = study.Signal,
        Observed = study.Observed,
        Controls = study.LastLook?.Controls,
        Expected = study.Expected,
        Rr = study.Rr,
        StandardError = StandardErrorOf(study),
        PValue = pValue,
        LabelledAfterData = study.LabelledAfterData,
        DispersionWarning = study.DispersionCheck is { Warning: true },
    };

    private static double? StandardErrorOf(Study study)
    {
        if (study.Rr is not > 0)
        {
            return null;
        }

        var ofEvents = (study.Design.Dispersion ?? 1) / study.Observed;
        var ofComparator = 1.0 / (study.LastLook?.Controls ?? study.Design.HistoricalEvents);
        return Math.Sqrt(ofEvents + (ofComparator ?? 0));
    }
}
