using System.Text.RegularExpressions;

namespace Sequential.Surveillance;

/// <summary>Another study of the same product and outcome.</summary>
/// <param name="Label">What sets it apart, such as <c>dose 1</c> or <c>self</c>.</param>
/// <param name="Study">Where it stands.</param>
public sealed record RelatedStudy(string Label, Study Study);

/// <summary>Finds a protocol's studies of the same product and outcome, which its names show.</summary>
public static partial class RelatedStudies
{
    /// <summary>How the keys of all that may be related to a study start. Null if it is not named as a protocol's are.</summary>
    public static string? KeyPrefixOf(string study) => Parse(study) is { } name ? $"{name.Product}/" : null;

    /// <param name="explanation">Of one study alone.</param>
    /// <param name="candidates">At least the studies under <see cref="KeyPrefixOf"/>, as their logs have them.</param>
    /// <param name="assessment">Of its family, if that is at hand.</param>
    public static Explanation Beside(this Explanation explanation, IEnumerable<Study> candidates, Assessment? assessment)
    {
        explanation = explanation with { InFamily = assessment?.Find(explanation.Study.Name) };
        if (Parse(explanation.Study.Name) is not { } own)
        {
            return explanation;
        }

        var related = (
            from study in candidates
            let name = Parse(study.Name)
            where name is not null && name != own && (name.Product, name.Outcome) == (own.Product, own.Outcome)
            orderby name.Dose.Length, name.Dose, name.Comparator
            select (Name: name, Study: Readings.Fill(study, new() { WithPValue = false }))).ToList();
        return explanation with
        {
            OtherDoses =
            [
                .. related.Where(one => one.Name.Comparator == own.Comparator)
                    .Select(one => new RelatedStudy(one.Name.Dose == "" ? "any dose" : $"dose {one.Name.Dose}", one.Study)),
            ],
            OtherComparators =
            [
                .. related.Where(one => one.Name.Dose == own.Dose)
                    .Select(one => new RelatedStudy(one.Name.Comparator, one.Study)),
            ],
        };
    }

    private static ProtocolName? Parse(string study)
    {
        var match = ProtocolNames().Match(Name.Parse(study).Key);
        return match.Success ? new(Part("product"), Part("dose"), Part("outcome"), Part("comparator").ToLowerInvariant()) : null;

        string Part(string name) => match.Groups[name].Value;
    }

    [GeneratedRegex(
        @"\A(?<product>[^/]+/[^/]+)/(dose-(?<dose>[0-9]+)/)?(?<outcome>[^/]+)/(?<comparator>historical|self|concurrent)\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ProtocolNames();

    /// <param name="Product">With its protocol.</param>
    /// <param name="Dose">Empty for all doses.</param>
    /// <param name="Outcome">The adverse event.</param>
    /// <param name="Comparator">What its events are compared with.</param>
    private sealed record ProtocolName(string Product, string Dose, string Outcome, string Comparator);
}
