namespace Sequential.Files.Tests;

/// <summary>
/// Tables as this field publishes them. Each is refused or warned of, and then read rightly with what was advised.
/// </summary>
public sealed class CaseTests
{
    private const string Methods = "column period=week; column study=region; column observed=deaths; column expected=baseline";

    [Theory]
    [InlineData("uncalculated.xlsx", "", "never calculated.*Open the file.*save it")]
    [InlineData("year-and-week.csv", "column period=week", @"--column period=year\+week")]
    [InlineData("year-column.csv", "", @"--column period=year\+period")]
    [InlineData("mmwr-week-53.csv", "", "line 3.*--weeks mmwr")]
    [InlineData("mmddyyyy.csv", "", "--period-format mmddyyyy")]
    [InlineData("month-and-day.csv", "", "days without a year")]
    [InlineData("epoch.jsonl", "", "--period-format epoch")]
    [InlineData("row-named-all.csv", "", "line 4.*--where 'stratum!=All'")]
    [InlineData("blank-total.csv", "", "line 4.*--where 'site!='")]
    [InlineData("two-methods.csv", Methods, "differ in 'method'.*--where 'method=raw'")]
    [InlineData("rows-by-sex.csv", "", "differ in 'sex'.*--column stratum=sex")]
    [InlineData("cumulative-column.csv", "", "Give --cumulative")]
    [InlineData("nothing-usable.csv", "skip-invalid", "No row can be used")]
    public void What_would_surely_be_misread_is_refused_with_its_remedy(string file, string flags, string message) =>
        Assert.Matches(message, new Analysis().Refused($"files/{file}", flags));

    [Theory]
    [InlineData("year-column.csv", "column period=year+period", 5, 7, "2023-W51 2023-W52 2024-W01")]
    [InlineData("mmwr-week-53.csv", "weeks mmwr", 3, 3, "2025-W52 2025-W53 2026-W01")]
    [InlineData("mmddyyyy.csv", "period-format mmddyyyy", 6, 4.5, "2023-12-25 2024-01-01 2024-01-08")]
    [InlineData("mmddyyyy.csv", "date-order mdy", 6, 4.5, "2023-12-25 2024-01-01 2024-01-08")]
    [InlineData("epoch.jsonl", "period-format epoch", 2, 1.5, "2024-02-15")]
    [InlineData("row-named-all.csv", "where stratum!=All", 9, 4, "1")]
    [InlineData("row-named-all.csv", "skip-invalid", 9, 4, "1")]
    [InlineData("blank-total.csv", "where site!=", 9, 4, "1")]
    [InlineData("rows-by-sex.csv", "column stratum=sex", 4, 1, "1")]
    [InlineData("cumulative-column.csv", "cumulative", 4, 2, "1 2")]
    [InlineData("footnote.csv", "", 2, 1.5, "1")]
    public void With_the_remedy_it_is_read_rightly(string file, string flags, long observed, decimal expected, string periods)
    {
        var study = new Analysis().Clean($"files/{file}", flags).Study;

        Assert.Equal((observed, expected, null), (study.Observed, study.Expected, study.Signal));
        Assert.Equal(periods, string.Join(' ', study.Looks!.Select(look => look.Period)));
    }

    [Theory]
    [InlineData("ratio-named-z.csv", "column ratio=z")]
    [InlineData("two-ratios-one-look.csv", "")]
    [InlineData("two-ratios-one-look.csv", "column stratum=ratio")]
    [InlineData("period,cases,controls,p|1,6,4,0.2|1,5,5,25%", "column case_probability=p")]
    public void Two_ratios_in_one_look_both_count(string file, string flags)
    {
        var look = new Analysis(Analysis.Binomial).Clean(file.Contains('|') ? file : $"files/{file}", flags).Study.LastLook!;

        Assert.Equal((4.5m, 9, Decision.Signal), (look.Expected, look.EventsToSignal, look.Decision));
        Assert.Equal(0.021229, look.AlphaSpent, 6);
    }

    [Theory]
    [InlineData("files/ratio-named-z.csv", "'ratio=z'")]
    [InlineData("period,cases,controls,zp|1,6,4,4", "'ratio=zp'")]
    [InlineData("period,cases,controls,P|1,6,4,0.2", "'case_probability=P'")]
    [InlineData("files/ratio-nan.csv", "line 2, column ratio: NaN")]
    public void A_ratio_is_never_passed_over(string file, string message) =>
        Assert.Contains(message, new Analysis(Analysis.Binomial).Refused(file));

    [Fact]
    public void A_year_joined_to_its_week_shows_the_signal()
    {
        var look = new Analysis().Clean("files/year-and-week.csv", "column period=year+week").Study.Looks![0];

        Assert.Equal(("2024-W51", Decision.Signal, 4.8178), (look.Period, look.Decision, Math.Round(look.Llr, 4)));
    }

    [Fact]
    public void A_national_row_is_warned_of_and_can_be_left_out()
    {
        var (asItIs, without) =
            (new Analysis(400), new Analysis(400).Clean("files/national-row.csv", "where site!=whole country"));

        var warning = asItIs.OnlyWarning("files/national-row.csv");

        Assert.Equal(("totals", 4, 244), (warning.Check, warning.Line, asItIs.Study.Observed));
        Assert.Equal((2.260, null), (Math.Round(without.Study.Llr, 3), without.Study.Signal));
    }

    [Fact]
    public void One_of_two_methods_is_chosen()
    {
        var study = new Analysis(200).Clean("files/two-methods.csv", $"{Methods}; where method=raw")["East"];

        Assert.Equal((118, 100m, 1.531), (study.Observed, study.Expected, Math.Round(study.Llr, 3)));
    }

    [Fact]
    public void Outcomes_are_not_pooled_in_silence()
    {
        const string File = "files/product-and-outcome.csv";
        var study = new Analysis().Clean(File, "column study=product+outcome")["MMR/GBS"];

        Assert.Contains("--column study=product+outcome", new Analysis().OnlyWarning(File).Message);
        Assert.Equal((6, 0.5m, StudyStatus.Signal), (study.Observed, study.Expected, study.Status));
    }

    [Fact]
    public void Running_totals_are_noticed()
    {
        var design = new StudyDesign { Model = Statistics.Model.Binomial, Ratio = 2, Limit = 60, MinEvents = 1 };
        var look = new Analysis(design).Clean("files/running-totals.csv", "cumulative").Study.LastLook!;

        Assert.Contains("never fall", new Analysis(design).OnlyWarning("files/running-totals.csv").Message);
        Assert.Equal((4, 9), (look.Cases, look.Controls));
    }

    [Fact]
    public void A_signal_that_rests_on_a_suppressed_cell_says_so()
    {
        var warning = new Analysis(50).OnlyWarning("files/suppressed-cell.csv", "skip-invalid");

        Assert.Equal(("skipped", 3), (warning.Check, warning.Line));
        Assert.StartsWith("The signal in period 1 rests on a row that was left out.", warning.Message);
        new Analysis(50).Clean("period,observed,expected|1,20,8|2,<5,6", "skip-invalid");
    }

    [Theory]
    [InlineData("site", 9, 4, "'1' looks like the study's '01'")]
    [InlineData("age", 11, 6, "'11-May' looks like the study's '5-11'.*'Dec-17' looks like the study's '12-17'.*'18–64' looks")]
    public void A_file_that_a_spreadsheet_has_respelt_is_not_counted_again(
        string kind, long observed, decimal expected, string fault)
    {
        var analysis = new Analysis().Clean($"mistakes/resaved/{kind}-1.csv");

        Assert.Matches($"(?s){fault}", analysis.Refused($"mistakes/resaved/{kind}-2.csv"));
        Assert.Equal((observed, expected), (analysis.Study.Observed, analysis.Study.Expected));
    }

    [Fact]
    public void Mistyped_values_are_caught_on_the_way_in()
    {
        var warnings = new Analysis().Import("mistakes/expected/1-typo.csv").Warnings;

        Assert.Equal([("leap", 3), ("expected", 3)], warnings.Select(warning => (warning.Check, (int)warning.Line!)));
        Assert.Matches("line 3, column period: '2204-W07' is years after", new Analysis().Refused("mistakes/period/1-typo.csv"));
        Assert.Contains("2204-W07", new Analysis().Refused("mistakes/period-cumulative/1-typo.csv", "cumulative"));
    }

    [Fact]
    public void The_layout_of_the_CDC_is_read_with_flags_alone()
    {
        const string Columns = "column site=State; column period=Year+Week; column observed=Observed Number; "
            + "column expected=Average Expected Count; weeks mmwr; skip-invalid";
        (string State, int Expected)[] states = [("Ohio", 200), ("Iowa", 60), ("Guam", 5), ("United States", 265)];
        var file = "State,Year,Week,Type,Observed Number,Average Expected Count,Suppress|" + string.Join(
            '|',
            from week in new[] { (Name: "2025,52", Extra: 0), (Name: "2025,53", Extra: 2), (Name: "2026,1", Extra: 1) }
            from type in new[] { (Name: "Unweighted", Extra: 0), (Name: "Predicted (weighted)", Extra: 1) }
            from state in states
            let extra = (week.Extra + type.Extra) * (state.State == "United States" ? 3 : 1)
            let hidden = state.State == "Guam" && week.Extra == 0
            select $"{state.State},{week.Name},{type.Name},{(hidden ? null : state.Expected + extra)},{state.Expected},"
                + (hidden ? "Suppressed (counts 1-9)" : ""));
        var analysis = new Analysis(5_000);

        Assert.Contains("differ in 'Type'", new Analysis(5_000).Refused(file, Columns));
        Assert.Contains(
            new Analysis(5_000).Import(file, $"{Columns}; where Type=Unweighted").Warnings,
            warning => warning.Message.Contains("--where 'State!=United States'", StringComparison.Ordinal));
        var warning = analysis.OnlyWarning(file, $"{Columns}; where Type=Unweighted; where State!=United States");

        Assert.Equal(("skipped", 799, 790m), (warning.Check, analysis.Study.Observed, analysis.Study.Expected));
        Assert.Equal(WeekCalendar.Mmwr, analysis.Study.Weeks);
    }
}
