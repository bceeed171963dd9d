using System.Globalization;

namespace Sequential.Surveillance;

/// <summary>Keeps expected counts as people wrote them, so that ten reports of 0.1 reach a limit of 1 in any order.</summary>
public static class Exact
{
    /// <summary>With totals below 1e10, sums of this many decimals fit a <see cref="decimal"/> without rounding.</summary>
    internal const int Decimals = 18;

    internal static decimal Round(decimal value) => Trim(decimal.Round(value, Decimals));

    /// <summary>Drops trailing zeros, so that equal numbers are written alike.</summary>
    internal static decimal Trim(decimal value) => value / 1.000_000_000_000_000_000_000_000_000_0m;

    // Both casts round to 15 digits or worse. Going through the digits gives the nearest value, and keeps order.
    internal static decimal ToDecimal(double value) => double.IsInteger(value) && Math.Abs(value) < 1e15
        ? (long)value
        : decimal.Parse(value.ToString("R", CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

    public static double ToDouble(decimal value) =>
        double.Parse(value.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
