namespace Sequential.Reads;

/// <summary>Keeps a study whose figures can take seconds out of the way of all the others.</summary>
internal static class Lanes
{
    /// <summary>A limit of about 50,000, or of 300 with a dispersion of 10. Calibrating either takes under a second.</summary>
    private const double MostQuickWork = 50_000;

    public static Lane For(StudyDesign design) => PValues.WorkOf(design) <= MostQuickWork ? Lane.Quick : Lane.Slow;
}
