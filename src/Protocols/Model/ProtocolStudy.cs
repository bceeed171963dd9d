using System.Globalization;

namespace Sequential.Protocols;

/// <summary>One study of a protocol.</summary>
/// <param name="Protocol">The protocol's name.</param>
/// <param name="Product">The vaccine or drug.</param>
/// <param name="Dose">The dose's number, or null for all doses.</param>
/// <param name="Outcome">The adverse event.</param>
/// <param name="Comparator">What its events are compared with.</param>
public sealed record ProtocolStudy(
    string Protocol, ProtocolProduct Product, int? Dose, ProtocolOutcome Outcome, Comparator Comparator)
{
    /// <summary>Such as <c>season-2025/alpha/dose-2/myocarditis/historical</c>.</summary>
    public string Name => $"{Pair}/{Comparator.Name}";

    /// <summary>The name without its comparator, which the studies of one product, dose and outcome share.</summary>
    public string Pair => Dose is null
        ? $"{Protocol}/{Product.Name}/{Outcome.Name}"
        : string.Create(CultureInfo.InvariantCulture, $"{Protocol}/{Product.Name}/dose-{Dose}/{Outcome.Name}");

    /// <summary>The outcome's own, or else the comparator's. Null for a historical study, and only then.</summary>
    public ControlWindow? ControlWindow => Outcome.ControlWindows.GetValueOrDefault(Comparator.Kind) ?? Comparator.ControlWindow;

    /// <summary>The dose's number, or <c>all</c>.</summary>
    public string DoseName => Dose?.ToString(CultureInfo.InvariantCulture) ?? ProductReading.AllDoses;

    /// <summary>The product with its dose, as in "Vaccine A, dose 2".</summary>
    public string Exposure => Product.WithDose(Dose);
}
