using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>Compares and checks designs as they are written down.</summary>
public static class Designs
{
    /// <summary>How many of the <see cref="Fields"/> the first release had.</summary>
    public const int FirstFields = 11;

    /// <summary>Stored critical values are keyed by the options in this order, and CSV columns follow it.</summary>
    private static readonly StudyOption[] FieldOrder =
    [
        .. new[]
        {
            DesignOptions.Model, DesignOptions.Boundary, DesignOptions.Limit, DesignOptions.MinEvents, DesignOptions.Delay,
            DesignOptions.Alpha, DesignOptions.NullRr, DesignOptions.Rho, DesignOptions.Ratio, DesignOptions.GroupSizes,
            DesignOptions.HistoricalEvents, DesignOptions.Dispersion, DesignOptions.BiasMean, DesignOptions.BiasSd,
        }.Union(DesignOptions.All),
    ];

    /// <summary>Each JSON name with its value as text, in a fixed order. Equal designs have equal fields.</summary>
    public static (string Name, string? Value)[] Fields(this StudyDesign design)
    {
        var registration = new Registration { Design = design };
        return Array.ConvertAll(FieldOrder, option => (option.Name, option.TextIn(registration)));
    }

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
        thresholds is null ? null : string.Join(' ', thresholds.Select(count => OptionTypes.Digits(count) ?? "none"));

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
}
