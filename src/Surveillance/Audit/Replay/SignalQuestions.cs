using static System.FormattableString;

namespace Sequential.Surveillance;

/// <summary>A question that the reviewer of a signal asks.</summary>
/// <param name="Topic">One of size, explanations, subgroups, onsets, comparators, charts and baseline.</param>
/// <param name="Question">The question.</param>
/// <param name="Answer">In sentences. Where the data for a part are missing, it says so.</param>
public sealed record SignalQuestion(string Topic, string Question, string Answer);

/// <summary>A signal's file in words, in the one order that the tool, the study's page and its report follow.</summary>
internal static class SignalQuestions
{
    public static List<SignalQuestion> Of(Explanation file)
    {
        var what = file.Look.Direction == Direction.Lower ? "deficit" : "excess";
        return
        [
            Ask("size", $"How large is the {what}?", Size(file)),
            Ask("explanations", "Could chance, bias or one site explain it?", [.. Chance(file), Bias(file), Sites(file)]),
            Ask("subgroups", "In whom, and after which dose?", [Strata(file), Doses(file)]),
            Ask("onsets", "When after the dose?", [file.Study.OnsetsInWords() ?? "No site has sent the days of onset."]),
            Ask("comparators", "Do the other comparators agree?", [Comparators(file)]),
            Ask("charts", "What did the charts say?", [file.Study.ChartReviewInWords() ?? "No chart review is on record."]),
            Ask("baseline", "How wrong would the baseline have to be?", [file.TippingPoint?.InWords() ?? "That is not known."]),
        ];
    }

    private static SignalQuestion Ask(string topic, string question, IEnumerable<string?> sentences) =>
        new(topic, question, string.Join(' ', sentences.OfType<string>()));

    private static IEnumerable<string?> Size(Explanation file)
    {
        var study = file.Study;
        var then = file.Look.CountsInWords();
        yield return study.LastLook is { } last && last.Number != file.Look.Number
            ? $"It signalled with {then}, and now has {last.CountsInWords()}."
            : $"It signalled with {then}.";
        yield return study.AnytimeInWords();
        yield return study.ExcessInWords();
    }

    private static IEnumerable<string?> Chance(Explanation file)
    {
        var study = file.Study;
        if (file.Look.Direction == Direction.Lower)
        {
            yield return Invariant($"Its test has an alpha of {study.Design.LowerAlpha ?? study.Design.Alpha} for a deficit.");
        }
        else if (file.InFamily?.QValue is { } q)
        {
            yield return $"Its sequential p-value is {NetworkWording.Chance(study.PValue)}, "
                + $"and its q-value among its family's studies {NetworkWording.Chance(q)}.";
        }
        else
        {
            yield return $"Its sequential p-value is {NetworkWording.Chance(study.PValue) ?? "not known"}.";
        }

        yield return study.DispersionCheck is { Warning: true } ? study.Dispersion() : null;
        yield return file.Today switch
        {
            { Holds: true, Period: var period } => $"The latest data would still signal, {study.InPeriod(period)}.",
            { Signals: true, Period: var period } => $"The latest data would signal only later, {study.InPeriod(period)}.",
            _ => "The latest data would not signal. The signal stands all the same, since no revision rewrites a look.",
        };
    }

    private static string Bias(Explanation file) => file switch
    {
        { Study.NegativeControl: true } => "It is a negative control, so this is bias or chance.",
        { Look.Direction: Direction.Lower } => "Calibration measures only an excess, so bias is not allowed for.",
        { InFamily.CalibratedPValue: { } p } =>
            $"Allowing for the bias in its family's negative controls, p is {NetworkWording.Chance(p)}"
            + (p <= 0.05 ? ", so that bias does not explain it." : ", so that bias could explain it."),
        { InFamily.NotCalibrated: { } reason } => $"Bias is not allowed for, since {reason}.",
        { InFamily: not null } => "Bias is not allowed for, since its family has too few negative controls.",
        _ => "Its family's list is not at hand here, so bias is not allowed for.",
    };

    private static string Sites(Explanation file)
    {
        if (file.SiteChecksToday is not [_, _, ..] checks)
        {
            return "It has only one site, so sites cannot be compared.";
        }

        if (checks.Where(check => check.Flagged).MinBy(check => check.PValue) is { Without: { } without } first)
        {
            return $"{NetworkWording.Sites(SiteChecks.Flagged(checks))} Without {first.Site ?? "the unnamed site"} it has "
                + $"{SubgroupWording.RrInWords(without.Rr, without.RrLower, without.RrUpper)}, not allowing for its looks.";
        }

        var now = $"None of its {checks.Count} sites has more than its share of the events";
        return SiteChecks.Flagged(file.SiteChecks) is [_, ..] then
            ? $"{now} now, but {string.Join(", ", then)} did at the signal."
            : $"{now}.";
    }

    private static string Strata(Explanation file) => file.Study switch
    {
        { ByStratum: not [_, _, ..] } => "It has no strata to compare.",
        _ when file.Look.Direction == Direction.Lower => "Its table by stratum shows where the events are fewest.",
        var study => study.SubgroupsInWords() ?? "No stratum has an excess any more.",
    };

    private static string Doses(Explanation file) => file.OtherDoses switch
    {
        null => "Doses are compared only in the present view of a protocol's study.",
        [] => "Its protocol has no study of another dose.",
        var others => $"For the other doses, {InWords(others)}",
    };

    private static string Comparators(Explanation file)
    {
        if (file.OtherComparators is not [_, ..] others)
        {
            return file.OtherComparators is null
                ? "Comparators are compared only in the present view of a protocol's study."
                : "Its protocol has no other comparator.";
        }

        var agreeing = others.Count(other => other.Study.Signal?.Direction == file.Look.Direction);
        return $"{agreeing} of {others.Count} signalled too: {InWords(others)}";
    }

    private static string InWords(IEnumerable<RelatedStudy> related) => $"{string.Join("; ", related.Select(InWords))}.";

    private static string InWords(RelatedStudy related)
    {
        var study = related.Study;
        if (study.LastLook is not { RrLower: not null } look)
        {
            return $"{related.Label} has no data yet";
        }

        var rr = SubgroupWording.RrInWords(look.Rr, study.Anytime?.RrLower, study.Anytime?.RrUpper);
        var finding = study.Signal?.Direction switch
        {
            Direction.Upper => "a signal",
            Direction.Lower => "a signal of fewer events",
            _ => "no signal",
        };
        return $"{related.Label} has {look.CountsInWords()}, {rr} and {finding}";
    }
}
