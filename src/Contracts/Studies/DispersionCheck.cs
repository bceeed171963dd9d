namespace Sequential.Contracts;

/// <summary>How much a study's counts vary about its own relative risk, where Poisson's variation is 1.</summary>
/// <param name="Estimate">From single periods.</param>
/// <param name="PValue">The chance of so high an estimate with Poisson counts. Null if the design has a dispersion.</param>
/// <param name="BlockEstimate">From blocks of four periods, which shows slow waves. Null with fewer than five blocks.</param>
/// <param name="BlockPValue">The same chance for that estimate.</param>
/// <param name="DesignWith">The dispersion to give a later study of such data.</param>
/// <param name="Warning">Whether either chance is 0.001 or less.</param>
public sealed record DispersionCheck(
    double Estimate, double? PValue, double? BlockEstimate, double? BlockPValue, double DesignWith, bool Warning);
