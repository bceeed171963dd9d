using OxyPlot;
using Sequential.Statistics;
using static System.FormattableString;

namespace Sequential.Charts;

/// <summary>The four charts of a study look by look, and a forest plot of its strata and of its sites.</summary>
public static class StudyFigures
{
    /// <summary>The RR axis ends at 1/1024 and 1024 at the widest.</summary>
    private const int MostDoublings = 10;

    /// <param name="study">A study with its looks.</param>
    /// <param name="subtitle">Replaces each chart's own, where the chart stands alone and must say whose it is.</param>
    /// <returns>Each chart under a short name. None before the first look.</returns>
    public static (string Name, Figure Figure)[] Draw(Study study, string? subtitle = null)
    {
        if (study.Looks is not [.., var last] looks)
        {
            return [];
        }

        var events = last.Cases is null ? "events" : "cases";
        return
        [
            ("llr", Llr(study, looks).ToFigure(
                study.CriticalValue is null ? "LLR against each look's threshold" : "LLR against the critical value",
                subtitle ?? Invariant($"The log likelihood ratio is {last.Llr:F3} at look {last.Number:N0}."))),
            ("events", Events(looks).ToFigure(
                $"Observed against expected {events}",
                subtitle ?? Invariant($"Cumulative: {last.Observed:N0} observed and {last.Expected:N2} expected."))),
            ("rr", Rr(study, looks).ToFigure(
                "Relative risk with its 95% interval",
                subtitle ?? "Not adjusted for repeated looks. The log scale leaves out 0 and infinity.")),
            ("alpha", Alpha(study, looks).ToFigure(
                "Alpha spent",
                subtitle ?? Invariant($"{last.AlphaSpent:G3} of {study.Design.Alpha} so far")
                    + (study.Revised ? "; not exact, since counts were revised." : "."))),
            .. from one in new[] { (Name: "stratum", Parts: study.ByStratum), (Name: "site", Parts: study.BySite) }
               let forest = ForestFigure.Draw(study, one.Parts, one.Name, subtitle)
               where forest is not null
               select ($"by-{one.Name}", forest),
        ];
    }

    private static LookPanel Llr(Study study, IReadOnlyList<Look> looks)
    {
        var panel = new LookPanel(looks, "LLR");
        panel.Data("LLR", look => look.Llr);
        if (study.CriticalValue is { } critical)
        {
            panel.Level(study.LowerCriticalValue is null ? "Critical value" : "Upper value", critical);
            if (study.LowerCriticalValue is { } lower)
            {
                panel.Level("Lower value", lower, Theme.Muted);
            }
        }
        else
        {
            var design = study.Design.ToDesign();
            panel.Threshold("Threshold", look => ThresholdLlr(design, look));
        }

        return panel;
    }

    private static LookPanel Events(IReadOnlyList<Look> looks)
    {
        var panel = new LookPanel(looks, looks[0].Cases is null ? "Events" : "Cases");
        panel.Data("Observed", look => look.Observed);
        panel.Reference("Expected", look => (double)look.Expected);
        if (looks.Any(look => look.EventsToSignal is not null) || looks.All(look => look.LowerEventsToSignal is null))
        {
            panel.Threshold("To signal", look => look.EventsToSignal);
        }

        if (looks.Any(look => look.LowerEventsToSignal is not null))
        {
            panel.LowerThreshold("Too few", look => look.LowerEventsToSignal);
        }

        return panel;
    }

    // The first looks' intervals can span any range, so the axis fits the estimates and the later intervals.
    private static LookPanel Rr(Study study, IReadOnlyList<Look> looks)
    {
        var nullRr = study.Design.NullRr ?? 1;
        var shown = looks.Skip(looks.Count / 3).SelectMany(look => new[] { look.RrLower, look.RrUpper ?? 4 * look.RrLower })
            .Concat(looks.Select(look => look.Rr)).Concat([0.6, nullRr, 1.8 * nullRr])
            .Select(Doublings).OfType<double>().Select(value => Math.Clamp(value, -MostDoublings, MostDoublings)).ToList();
        var least = Math.Floor(shown.Min());
        var most = Math.Ceiling(shown.Max());
        var panel = new LookPanel(looks, "RR");
        panel.Values.Minimum = least;
        panel.Values.Maximum = most;
        panel.Values.MajorStep = panel.Values.MinorStep = Math.Ceiling((most - least) / 7);
        panel.Values.LabelFormatter = doublings => Invariant($"{Math.Pow(2, doublings):0.###}");
        panel.Data("RR", look => Doublings(look.Rr));
        panel.Band("95% interval", look => look.RrLower is null
            ? null
            : (Doublings(look.RrLower) ?? least - MostDoublings, Doublings(look.RrUpper) ?? most + MostDoublings));
        panel.Level(Invariant($"Null RR {nullRr:G4}"), Math.Log2(nullRr), OxyColors.Black);
        return panel;

        static double? Doublings(double? rr) => rr > 0 ? Math.Log2(rr.Value) : null;
    }

    private static LookPanel Alpha(Study study, IReadOnlyList<Look> looks)
    {
        var panel = new LookPanel(looks, "Alpha");
        panel.Data("Spent", look => look.AlphaSpent);
        panel.Level("Design's alpha", study.Design.Alpha.GetValueOrDefault());
        return panel;
    }

    /// <summary>The LLR of the count that would signal. A look does not keep enough to tell it where ratios vary.</summary>
    private static double? ThresholdLlr(Design design, Look look)
    {
        var expected = (double)look.Expected;
        var events = look.Observed + look.Controls.GetValueOrDefault();
        var isLow = design.Tails != Tails.Upper && (design.Tails == Tails.Lower || look.Rr < design.NullRr);
        return (isLow ? look.LowerEventsToSignal : look.EventsToSignal, design.Ratio) switch
        {
            ({ } needed, null) => Estimate.Of(design, Sample.Expected(expected), needed).Llr,
            ({ } needed, { } ratio) when needed <= events && Math.Abs((events / (1 + ratio)) - expected) <= 1e-9 * expected =>
                Estimate.Of(design, Sample.Events([(ratio, events)]), needed).Llr,
            _ => null,
        };
    }
}
