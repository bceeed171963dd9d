using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Compares and checks designs as they are written down.</summary>
public static class Designs
{
    /// <summary>Each JSON name with its value as text, in a fixed order. Equal designs have equal fields.</summary>
    public static (string Name, string? Value)[] Fields(this StudyDesign design) =>
    [
        ("model", design.Model?.Word()),
        ("boundary", design.Boundary?.Word()),
        ("limit", Digits(design.Limit)),
        ("minEvents", Digits(design.MinEvents)),
        ("delay", Digits(design.Delay)),
        ("alpha", Digits(design.Alpha)),
        ("nullRr", Digits(design.NullRr)),
        ("rho", Digits(design.Rho)),
        ("ratio", Digits(design.Ratio)),
        ("groupSizes", design.GroupSizes is not { } sizes ? null : string.Join(' ', sizes.Select(size => Digits(size)))),
        ("historicalEvents", Digits(design.HistoricalEvents)),
        ("dispersion", Digits(design.Dispersion)),
        ("biasMean", Digits(design.BiasMean)),
        ("biasSd", Digits(design.BiasSd)),
    ];

    /// <summary>As <see cref="StudyDesign.ToDesign"/>, with a refusal in place of the exception.</summary>
    public static Outcome<Design> Resolve(this StudyDesign design)
    {
        try
        {
            return design.ToDesign();
        }
        catch (DesignException refused)
        {
            return Refusal.Invalid(refused.Field, refused.Reason);
        }
    }

    // Adding zero turns -0 into 0.
    private static string? Digits(double? number) => (number + 0.0)?.ToString("R", CultureInfo.InvariantCulture);
}
