using static System.FormattableString;

namespace Sequential.Dashboard;

/// <summary>One study as a brief or a workbook may show it.</summary>
/// <param name="Place">Where it stands in the protocol.</param>
/// <param name="Study">Its figures.</param>
/// <param name="Mask">Which counts are too small to show.</param>
internal sealed record BriefStudy(ProtocolStudy Place, Study Study, Mask Mask)
{
    /// <summary>Whether its counts are hidden although they are large, since a hidden one would follow from them.</summary>
    public bool GivesAway { get; init; }

    public long? Controls => Study.Design.Ratio is null ? null : Study.LastLook?.Controls ?? 0;

    /// <summary>Whether it has counted anything yet.</summary>
    public bool HasData => Study.LastLook is { } look && (look.Expected > 0 || look.Observed > 0 || look.Controls > 0);

    /// <summary>Whether nothing may be shown from which its counts follow, such as its relative risk.</summary>
    public bool IsMasked => GivesAway || Mask.Hides(Study.Observed) || Mask.Hides(Controls);

    /// <summary>Controls per case under the null, over all its sets. Without events it is the design's.</summary>
    public double? Ratio => Controls is { } controls && Study is { Expected: > 0, RatioVaries: true } && !IsMasked
        ? (double)((Study.Observed + controls - Study.Expected) / Study.Expected)
        : Study.Design.Ratio;

    /// <summary>Whether it has a signal that no review has refuted.</summary>
    public bool IsOpenSignal => Study.Signal is not null && Study.Review?.Status != ReviewStatus.Refuted;

    public string Status => Study switch
    {
        { Signal: not null } => Display.Label(Study),
        { Status: StudyStatus.Completed } => "Ended, no signal",
        { Status: StudyStatus.Closed } => "Closed, no signal",
        { OpenPeriods: [_, ..] } when !HasData => "Waits for its windows",
        _ when !HasData => "No data yet",

        // How near it is would tell of a hidden count.
        _ => IsMasked ? "Monitoring" : Display.Label(Study),
    };

    /// <summary>As in "12 / 4.31", or for cases and controls "9 : 4 (ratio 2)". Null before any data.</summary>
    public string? Counts
    {
        get
        {
            if (!HasData)
            {
                return null;
            }

            return Controls is { } controls
                ? Invariant($"{Show(Study.Observed)} : {Show(controls)} (ratio {Ratio:0.##})")
                : $"{Show(Study.Observed)} / {Rounded((double)Study.Expected)}";
        }
    }

    /// <summary>The relative risk with the interval that holds at every look. Null if there is none, or it is masked.</summary>
    public string? Estimate => !IsMasked && HasData && Study.Anytime is { } interval
        ? $"{Rounded(Study.Rr)} ({Rounded(interval.RrLower)}–{Rounded(interval.RrUpper)})"
        : null;

    /// <summary>The events that the latest cycle added in new periods, and in earlier ones. Null if that is not known.</summary>
    public (long OfNewPeriods, long Late)? EventsAddedIn(DateOnly? cycle)
    {
        var changes = Study.SiteChanges?.Where(change => change.Cycle == cycle).ToList();
        return changes is null ? null : (changes.Sum(change => change.NewEvents), changes.Sum(change => change.RestatedEvents));
    }

    public string Show(long count) => GivesAway && !Mask.Hides(count) ? Mask.Hidden : Mask.Show(count);

    /// <summary>Three digits are what a committee reads.</summary>
    private static string Rounded(double? number) => number switch
    {
        null => "∞",
        > 0 and < 0.005 => Invariant($"{number:G1}"),
        < 10 => Invariant($"{number:0.00}"),
        < 100 => Invariant($"{number:0.0}"),
        _ => Invariant($"{number:N0}"),
    };
}

/// <summary>Hides the counts below a threshold. Without one it hides nothing.</summary>
internal sealed record Mask(int? Below)
{
    public const string Hidden = "hidden";

    public bool IsOn => Below is not null;

    public bool Hides(long? count) => count < Below;

    /// <summary>Whether a part of a count, or the rest of it, is too small to show.</summary>
    public bool HidesPart(long? part, long? whole) => Hides(part) || (part != whole && Hides(whole - part));

    public string Show(long count) => Hides(count) ? Invariant($"<{Below}") : Invariant($"{count:N0}");
}
