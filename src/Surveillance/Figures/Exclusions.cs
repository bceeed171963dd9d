using Sequential.Statistics;

namespace Sequential.Surveillance;

/// <summary>What a study without a signal has ruled out, which for most studies is their result.</summary>
public static class Exclusions
{
    /// <summary>Null with a signal, and while the interval has no upper end.</summary>
    internal static Exclusion? Of(Study study, AnytimeInterval? anytime)
    {
        if (study is not { Signal: null, LastLook: { } look } || anytime?.RrUpper is not { } rr)
        {
            return null;
        }

        var events = Math.Max(0, (rr - 1) * Background(look, rr));
        return new(rr, events, events / Readings.MillionsOfDoses(study.FollowedDoses ?? study.Doses));
    }

    /// <summary>One sentence, for a study that has had a look and no signal. Otherwise null.</summary>
    public static string? ExcludedInWords(this Study study)
    {
        if (study is not { Signal: null, Anytime: not null })
        {
            return null;
        }

        if (study.Excluded is not { } excluded)
        {
            return "No excess is ruled out, since there are no controls yet.";
        }

        if (excluded.Rr <= 1)
        {
            return "Any excess of cases is ruled out.";
        }

        return excluded.PerMillionDoses is { } rate
            ? $"More than {Amount(rate)} extra cases per million doses is ruled out."
            : $"More than {Amount(excluded.Events)} extra cases among those followed so far is ruled out.";
    }

    /// <summary>The cases that would have come without the product, if its relative risk were this.</summary>
    private static double Background(Look look, double rr) =>
        RatioPooling.RatioOf(look.Observed, look.Controls, look.Expected) is { } ratio
            ? (look.Observed + look.Controls.GetValueOrDefault()) / (rr + ratio)
            : (double)look.Expected;

    private static string Amount(double cases) =>
        cases < 1 ? FormattableString.Invariant($"{cases:G2}") : FormattableString.Invariant($"{cases:N1}");
}
