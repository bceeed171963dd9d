using System.Globalization;
using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Compares and checks designs as they are written down.</summary>
public static class Designs
{
    /// <summary>How many of the <see cref="Fields"/> the first release had.</summary>
    public const int FirstFields = 11;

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
        ("history", design.History?.Word()),
        ("eventLimit", Digits(design.EventLimit)),
        ("spending", design.Spending?.Word()),
        ("spendingTable", design.SpendingTable is not { } table
            ? null
            : string.Join("; ", table.Select(point => $"{Digits(point.Size)}={Digits(point.Alpha)}"))),
        ("tails", design.Tails?.Word()),
        ("lowerAlpha", Digits(design.LowerAlpha)),
        ("thresholds", InText(design.Thresholds)),
        ("lowerThresholds", InText(design.LowerThresholds)),
    ];

    /// <summary>Whether the first release would pass over any of its options.</summary>
    public static bool HasLaterOptions(this StudyDesign design) =>
        design.Fields().Skip(FirstFields).Any(one => one.Value is not null);

    /// <summary>The same design with continuous monitoring against one critical value.</summary>
    public static StudyDesign Flat(this StudyDesign design) => design with
    {
        Boundary = null,
        Rho = null,
        Spending = null,
        SpendingTable = null,
        Thresholds = null,
        LowerThresholds = null,
        GroupSizes = null,
    };

    public static bool HasOwnThresholds(this StudyDesign design) => (design.Thresholds ?? design.LowerThresholds) is not null;

    /// <summary>Whether it says where the study ends, in any of the ways that it can.</summary>
    public static bool HasEnd(this StudyDesign design) =>
        (design.Limit ?? design.EventLimit) is not null || design.HasOwnThresholds();

    public static string? InText(IEnumerable<long?>? thresholds) =>
        thresholds is null ? null : string.Join(' ', thresholds.Select(count => Digits(count) ?? "none"));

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
