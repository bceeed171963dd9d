using Sequential.Statistics;

namespace Sequential.Files.Tests;

/// <summary>Inputs as a protocol gives them, against values that were worked out apart from this code.</summary>
public sealed class ProtocolTests
{
    private static readonly Registration ByDose = new()
    {
        Design = new() { Limit = 20 },
        BaselineRates = [new() { Stratum = "young", Rate = 1 }, new() { Stratum = "old", Rate = 2 }],
        RateUnit = "per 100,000 person-years",
        RiskWindow = "1-42",
    };

    private static readonly StudyDesign Matched = Analysis.Binomial with { MinEvents = 1 };

    [Fact]
    public void Rates_as_printed_give_the_expected_count_of_the_doses()
    {
        var analysis = new Analysis(ByDose);

        Assert.Contains("taken as doses", analysis.OnlyWarning("protocol/doses.csv").Message);
        Assert.Equal((1.839836m, 29.561), (Math.Round(analysis.Study.Expected, 6), Math.Round(analysis.Study.Llr, 3)));
        Assert.Equal((StudyStatus.Signal, 1_000_000), (analysis.Study.Status, analysis.Study.Doses));
        Assert.Equal(18.160164, analysis.Study.Excess!.PerMillionDoses!.Events, 6);
    }

    [Theory]
    [InlineData("doses", "", null, 8.0492813)]
    [InlineData("doses", "2024-03-17", null, 3.8329911)]
    [InlineData("doses", "2024-03-17", "0=0.2; 14=1", 1.7960301)]
    [InlineData("doses", "2024-06-30", "0=0.2; 14=1", 8.0492813)]
    [InlineData("person_years", "2024-03-17", null, 140)]
    [InlineData("person_days", "", null, 0.3832991)]
    public void Only_risk_days_that_have_elapsed_and_are_on_record_count(
        string measure, string last, string? delay, double expected)
    {
        var study = ByDose with { BaselineRates = [new() { Rate = 20 }], RiskWindow = "1-21", ReportingDelay = delay };
        var analysis = new Analysis(study);

        analysis.Import($"period,observed,{measure},extracted_at|2024-W10,1,700000,{last}");

        Assert.Equal(expected, (double)analysis.Study.Expected, 7);
    }

    [Theory]
    [InlineData("per million doses", null, "person_days", "Rates per 1000000 doses cannot be applied to person-days")]
    [InlineData("per 1000 person-days", null, "doses", "cannot be applied to doses without a risk window")]
    [InlineData(null, null, "person_years", "rates have no unit")]
    public void Units_that_cannot_be_combined_are_refused_by_name(string? unit, string? window, string measure, string message) =>
        Assert.Contains(message, new Analysis(ByDose with { RateUnit = unit, RiskWindow = window })
            .Refused($"period,stratum,observed,{measure}|1,old,1,1000"));

    [Fact]
    public void Each_extraction_of_a_file_is_a_look_and_growth_is_no_revision()
    {
        var analysis = new Analysis(Sample.Studies(Analysis.Case("protocol/vintages-studies.csv")).Only());

        var dryRun = analysis.Import("protocol/vintages.csv", "dry-run");
        var imported = analysis.Import("protocol/vintages.csv", "strict");
        var again = analysis.Import("protocol/vintages.csv", "strict");

        Assert.Equal(
            [(2, 1.5m, 0.0041), (11, 4.5m, 2.0024), (33L, 9m, 13.7626)],
            analysis["claims"].Looks!.Select(look => (look.Observed, look.Expected, Math.Round(look.Llr, 4))));
        Assert.Equal((StudyStatus.Signal, false), (analysis["claims"].Status, analysis["claims"].Revised));
        Assert.Equal((3, 3, 3, 6), (imported.Added, imported.Revised, imported.Grown, again.Unchanged));
        Assert.Equal(33, dryRun.Understood!.Totals["observed"]);
    }

    [Theory]
    [InlineData("vaccine", "2024-02-01", "2024-02-08")]
    [InlineData("kind", "2024-02-01T10:00", "2024-02-01T10:05")]
    public void Rows_that_may_be_of_different_things_do_not_pass_for_extractions(string column, string first, string second) =>
        Assert.Contains($"differ in '{column}'", new Analysis()
            .Refused($"period,observed,expected,extracted_at,{column}|1,1,1,{first},a|1,2,2,{second},b"));

    [Fact]
    public void Completeness_works_beside_expected_and_cannot_be_left_blank_there()
    {
        var study = new Analysis(200).Clean("protocol/completeness.csv").Study;

        Assert.Equal((70, 4.974, StudyStatus.Signal), (study.Expected, Math.Round(study.Llr, 3), study.Status));
        Assert.Contains("line 3", new Analysis().Refused("period,observed,expected,completeness|1,1,1,0.5|2,1,1,"));
    }

    [Fact]
    public void Beside_an_expected_count_doses_are_read_only_when_they_are_named()
    {
        const string File = "period,observed,expected,doses|1,3,2,500000";
        var (plain, named) = (new Analysis(), new Analysis());

        Assert.Equal(["doses"], plain.Import(File).PassedOver.Columns);
        Assert.Null(plain.Study.Doses);
        Assert.Equal(2, named.Clean(File, "column doses=doses").Study.Excess!.PerMillionDoses!.Events);
    }

    [Fact]
    public void A_study_takes_a_ratio_for_each_risk_set()
    {
        var last = new Analysis(Matched with { Limit = 2000 }).Clean("protocol/risk-sets.csv").Study.LastLook!;

        Assert.Equal((236, 293, 0.0249), (last.Observed, last.EventsToSignal, Math.Round(last.AlphaSpent, 6)));
    }

    [Theory]
    [InlineData("protocol/no-comparators.csv", 1, 1, 1, 1)]
    [InlineData("protocol/one-arm.csv", 7, 4, 4.5, 3)]
    [InlineData("period,cases,controls,exposed,control_exposed|1,2,2,100,300|2,3,0,50,0", 2, 2, 1, 1)]
    [InlineData("period,cases,controls,ratio|1,10,7,60/42", 10, 7, 7, 0)]
    public void A_set_with_an_empty_arm_is_left_out_and_counted(
        string file, long cases, long controls, double expected, int leftOut)
    {
        var analysis = new Analysis(Matched);

        Assert.Equal(leftOut, analysis.Import(file, "strict").LeftOut);
        Assert.Equal((cases, controls), (analysis.Study.Observed, analysis.Study.LastLook!.Controls));
        Assert.Equal(expected, (double)analysis.Study.Expected, 9);
    }

    [Fact]
    public void Strata_have_figures_of_their_own()
    {
        var study = new Analysis(50).Clean("protocol/strata.csv").Study;
        var young = study.ByStratum!.Single(part => part.Name == "young");

        Assert.Equal((1.2, 5), (study.Rr, study.Excess!.Events));
        Assert.Equal([9, 4.12, 17.08, 8], Rounded(2, young.Rr, young.RrLower, young.RrUpper, young.Excess!.Events));
    }

    [Fact]
    public void The_nominal_figures_are_those_that_reports_print()
    {
        var analysis = new Analysis(Matched).Clean("protocol/nominal-p.csv");
        var (a, b) = (analysis["a"].Nominal!, analysis["b"].Nominal!);

        Assert.Equal([0, 38, 1.353], Rounded(3, a.MidPLower, a.MidPUpper, b.MidPLower));
        Assert.Equal((0.01675, 198.70), (Math.Round(b.PValue, 5), Math.Round(b.MidPUpper!.Value, 2)));
    }

    [Fact]
    public void Wald_spending_signals_where_the_flat_boundary_wastes_its_alpha_and_says_so()
    {
        var wald = new Analysis(new StudyDesign { Limit = 20, Spending = Spending.Wald }).Clean("protocol/wald.csv").Study;
        var flat = new Analysis(20).Clean("protocol/wald.csv").Study;

        Assert.Equal([5, 8, 14, 20], wald.Looks!.Select(look => look.EventsToSignal).OfType<long>());
        Assert.Equal((4, null, null), (wald.Signal!.Look, wald.Warnings, flat.Signal));
        Assert.Contains("used 0.019 of its alpha", Assert.Single(flat.Warnings!).Message);
    }

    [Fact]
    public void Looks_off_the_plan_that_use_up_alpha_are_announced()
    {
        var analysis = new Analysis(new StudyDesign { Limit = 120, GroupSizes = [10] });

        analysis.Import("protocol/slow-uptake.csv");

        Assert.Equal((StudyStatus.Completed, 8.5), (analysis.Study.Status, Math.Round(analysis.Study.Llr, 1)));
        Assert.Contains("off the plan had used up its alpha", Assert.Single(analysis.Study.Warnings!).Message);
    }

    [Theory]
    [InlineData("2024-03,3100000,8,2024-03-10", null)]
    [InlineData("2024-W10,700000,1,2024-03-17T00:00+01:00", "its date in UTC")]
    [InlineData("2024-03-01,700000,7,2024-04-10|2024-04-01,700000,2,2024-04-10", "a week or a month apart")]
    [InlineData("2024-03-04,700000,2,2024-03-17|2024-03-11,700000,1,2024-03-17", "a week or a month apart")]
    [InlineData("TODAY,700000,6,", "ends after today")]
    [InlineData("2024-03-04,700000,2,2024-03-17|2024-03-05,700000,1,2024-03-17", null)]
    [InlineData("2024-W10,700000,6,2024-06-30T08:00Z", null)]
    [InlineData("2024-W10,700000,3,2024-03-17T23:59:59Z", null)]
    [InlineData("2024-W09,700000,5,2024-03-09|2024-W10,7000,0,2024-03-09", null)]
    public void Doses_whose_risk_days_are_probably_miscounted_get_a_warning(string rows, string? warning)
    {
        var analysis = new Analysis(ByDose with { BaselineRates = [new() { Rate = 20 }], RiskWindow = "1-21" });

        var warnings =
            analysis.Import($"period,doses,observed,extracted_at|{rows}".Replace("TODAY", $"{DateTime.UtcNow:o}"[..10]))
            .Warnings;

        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, one => Assert.Contains(warning!, one.Message));
    }

    [Fact]
    public void A_lower_signal_gives_no_reassurance_once_events_exceed_those_expected()
    {
        var analysis = new Analysis(new StudyDesign { Limit = 30, Tails = Tails.Two, Spending = Spending.Wald });

        var low = analysis.Clean("period,observed,expected|1,1,5|2,1,5").Study;
        analysis.Import("period,observed,expected|3,40,5");

        // 61 / e^10 is the chance of at most 2 events where 10 are expected.
        Assert.Equal(61 * Math.Exp(-10), low.Nominal!.PValue, 12);
        Assert.Equal((Direction.Lower, null), (low.Signal!.Direction, low.Warnings));
        Assert.Contains("no longer tested", Assert.Single(analysis.Study.Warnings!).Message);
        Assert.DoesNotContain(analysis.Study.Verdicts(), verdict => verdict.Contains("no sign of harm"));
    }

    [Fact]
    public void A_protocols_threshold_that_is_raised_at_the_last_look_is_announced()
    {
        var analysis = new Analysis(new StudyDesign { Limit = 20, Thresholds = [11, 18, 29], GroupSizes = [5, 5, 10] });

        analysis.Import("period,observed,expected|1,5,5.5|2,6,5.5|3,5,5.5|4,18,5.5");

        Assert.Equal(StudyStatus.Completed, analysis.Study.Status);
        Assert.Contains("more events to signal than the design says", Assert.Single(analysis.Study.Warnings!).Message);
    }

    [Fact]
    public void A_column_of_notes_named_history_is_passed_over_where_the_model_has_no_history() =>
        Assert.Null(Sample.Studies("study,limit,history\nx,20,amended in 2023"u8.ToArray()).Only().Design!.History);

    private static IEnumerable<double> Rounded(int decimals, params double?[] values) =>
        values.Select(value => Math.Round(value!.Value, decimals));
}
