using Sequential.Statistics;

namespace Sequential.Files.Tests;

/// <summary>The figures that a committee would quote, on files for which they once misled.</summary>
public sealed class HonestFigureTests
{
    private static readonly StudyDesign Wald = new() { Limit = 20, Spending = Spending.Wald };

    private static readonly Registration ByDoses = new()
    {
        Design = Wald,
        BaselineRates = [new() { Rate = 10 }],
        RateUnit = "per 100000 person-years",
        RiskWindow = "1-42",
    };

    [Fact]
    public void A_late_excess_is_quoted_at_its_size_and_keeps_its_adjusted_figures()
    {
        var study = new Analysis(Wald).Clean("season/late-excess.csv").Study;

        Assert.StartsWith("RR 25.75 (17.03 to 37.04).", study.AnytimeInWords());
        Assert.Contains("2.43 (95% interval 1.02 to 4.69)", study.AdjustedInWords());
        Assert.Null(study.ExcludedInWords());
    }

    [Fact]
    public void A_high_count_alone_is_tested_even_when_strict()
    {
        var rare = new Analysis(Wald);
        var cases = new Analysis(Analysis.Binomial);

        Assert.Equal("high-count", rare.OnlyWarning("season/rare-signal.csv", "strict").Check);
        Assert.Equal("high-count", cases.OnlyWarning("period,cases,controls|1,45,3", "strict").Check);
        Assert.Equal((6, StudyStatus.Signal), (rare.Study.Observed, cases.Study.Status));
    }

    [Fact]
    public void A_size_that_is_out_of_line_is_still_refused_when_strict()
    {
        Assert.Contains(
            "far out of line with earlier ones",
            new Analysis(Wald).Refused("period,observed,expected|1,4,3|2,2,3|3,3,3|4,4,0.003", "strict"));
        Assert.Contains("ends the test", new Analysis(Analysis.Binomial).Refused("period,cases,controls|1,45,40", "strict"));
    }

    [Fact]
    public void The_look_that_passes_the_limit_counts_against_a_limit_of_its_size()
    {
        var study = new Analysis(Wald).Clean("season/last-look.csv").Study;

        Assert.Equal((StudyStatus.Signal, 27), (study.Status, study.EvidenceLimit));
        Assert.Equal(0.002456, Readings.Fill(study, new()).PValue!.Value, 5e-7);
    }

    [Fact]
    public void Earlier_evidence_keeps_its_p_value_and_later_looks_add_none()
    {
        var study = new Analysis(Wald).Clean("period,observed,expected|1,7,2|2,12,14|3,9,9|4,90,9").Study;

        Assert.Null(study.EvidenceLimit);
        Assert.Equal(0.02968442518, Readings.Fill(study, new()).PValue!.Value, 1e-9);
    }

    [Fact]
    public void A_dose_counts_for_the_share_of_its_window_that_has_passed()
    {
        var analysis = new Analysis(ByDoses);
        analysis.Import("season/per-million.csv");

        // A dose of the last week has had 3 of its 42 days on average.
        Assert.Equal(100_000 + (900_000 * 3 / 42.0), (double)analysis.Study.FollowedDoses!, 1e-5);
        Assert.Equal(79.8, analysis.Study.Excess!.PerMillionDoses!.Events, 0.05);
        Assert.Contains("1,000,000 doses, which count as 164,286", analysis.Study.ExcessInWords());
    }

    [Theory]
    [InlineData("person_days,completeness|2025-W09,0,1000000,4200000,1", 100_000)]
    [InlineData("person_days,completeness|2025-W09,0,1000000,4200000,0.5", 50_000)]
    [InlineData("expected,extracted_at|2025-W09,0,1400000,1,2025-03-02", 100_000)]
    [InlineData("expected,completeness|2025-W09,0,1000000,1,0.25", 250_000)]
    public void So_do_doses_that_are_given_beside_another_measure(string columnsAndRow, int followed)
    {
        var analysis = new Analysis(ByDoses);
        analysis.Import($"period,observed,doses,{columnsAndRow}", "column doses=doses");

        Assert.Equal(followed, (double)analysis.Study.FollowedDoses!, 1e-5);
    }

    [Fact]
    public void A_quiet_study_says_what_it_has_excluded()
    {
        var perDose = new Registration { Design = Wald, BaselineRates = [new() { Rate = 10 }], RateUnit = "per million doses" };

        // No event against 2.5 expected leaves an RR of up to 1.767169.
        var study = new Analysis(perDose).Clean("period,observed,doses|1,0,250000").Study;

        Assert.Equal(0.767169 * 2.5, study.Excluded!.Events, 1e-4);
        Assert.Equal("More than 7.7 extra cases per million doses is ruled out.", study.ExcludedInWords());
    }

    [Theory]
    [InlineData("period,observed,expected|1,0,2.5", "More than 1.9 extra cases among those followed so far is ruled out.")]
    [InlineData("period,observed,expected|1,0,9", "Any excess of cases is ruled out.")]
    [InlineData("period,cases,controls|1,2,0", "No excess is ruled out, since there are no controls yet.")]
    public void So_does_one_without_doses(string file, string sentence) => Assert.Equal(
        sentence, new Analysis(file.Contains("cases") ? Analysis.Binomial : Wald).Clean(file).Study.ExcludedInWords());

    [Fact]
    public void Having_no_case_does_not_exclude_every_excess()
    {
        var study = new Analysis(Analysis.Binomial).Clean("period,cases,controls|1,0,2").Study;

        var rr = study.Anytime!.RrUpper!.Value;
        Assert.True(rr > 1);
        Assert.Equal(2 * (rr - 1) / (rr + 1), study.Excluded!.Events, 1e-9);
    }

    [Fact]
    public void Cases_are_shown_with_their_controls_and_ratio()
    {
        var study = new Analysis(Analysis.Binomial with { Limit = 100 }).Clean("period,cases,controls|1,39,15").Study;

        Assert.Equal("39 cases and 15 controls at ratio 1", study.LastLook!.CountsInWords());
        Assert.StartsWith("RR 2.60 (1.06 to 7.34).", study.AnytimeInWords());
    }

    [Fact]
    public void Where_ratios_vary_the_interval_is_of_every_set()
    {
        var study = new Analysis(Analysis.Binomial).Clean("period,cases,controls,ratio|1,4,3,1|2,5,9,3.5").Study;

        Assert.Equal(0.4043221, study.Anytime!.RrLower, 1e-5);
        Assert.Equal(6.607468, study.Anytime.RrUpper!.Value, 1e-4);
    }
}
