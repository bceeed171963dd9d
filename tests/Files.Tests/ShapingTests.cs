namespace Sequential.Files.Tests;

/// <summary>The options that take the place of a script.</summary>
public sealed class ShapingTests
{
    private const string Table =
        "region,method,period,observed,expected|East,raw,1,1,1|West,raw,1,2,1|North,raw,1,4,1|East,fit,1,8,1";

    [Theory]
    [InlineData("year,week", "2024,7", "year+week", "", "2024-W07")]
    [InlineData("KW,Jahr", "7.0,2024.0", "KW+Jahr", "", "2024-W07")]
    [InlineData("y,x", "2024,W07", "y+x", "", "2024-W07")]
    [InlineData("y,x", "2024,7", "y+x", "weeks iso", "2024-W07")]
    [InlineData("y,x", "2024,7", "y+x", "period-format yyyymm", "2024-07")]
    [InlineData("año,mes", "2024,7", "año+mes", "", "2024-07")]
    [InlineData("y,x", "2024,Feb", "y+x", "", "2024-02")]
    [InlineData("year,quarter", "2024,3", "year+quarter", "", "2024-Q3")]
    [InlineData("y,m,d", "2024,2,15", "y+m+d", "", "2024-02-15")]
    [InlineData("year,week", "2024,7", "year week", "", "2024-W07")]
    [InlineData("a+b,a,b", "5,2024,7", "a+b", "", "5")]
    [InlineData("t", "2024-07", "t", "period-format yyyyww", "2024-W07")]
    [InlineData("t", "45337", "t", "period-format excel", "2024-02-15")]
    [InlineData("t", "1707955200000000000", "t", "period-format epoch", "2024-02-15")]
    [InlineData("t", "150224", "t", "period-format ddmmyy", "2024-02-15")]
    [InlineData("t", "FEB24", "t", "", "2024-02")]
    public void A_period_is_put_together(string headers, string cells, string mapping, string flags, string period) =>
        Assert.Equal(
        period,
        new Analysis().Clean($"{headers},observed,expected|{cells},1,1", $"column period={mapping}; {flags}")
            .Study.LastLook!.Period);

    [Theory]
    [InlineData("y,x,observed,expected|2024,7,1,1", "column period=y+x", "--period-format yyyyww, yyyymm or yyyyq")]
    [InlineData(
        "year,week,observed,expected|2024,,1,1", "column period=year+week",
        "line 2, column year+week: One of the joined")]
    [InlineData(
        "year,week,observed,expected|2024,54,1,1", "column period=year+week",
        "not a period under --period-format yyyyww")]
    [InlineData("year,week,observed,expected|2026,53,1,1", "column period=year+week; weeks mmwr", "not an MMWR week")]
    [InlineData("period,observed,expected|1707958800,1,1", "period-format epoch", "not a period")]
    [InlineData("period,a,b,expected|1,1,1,1", "column observed=a+c", "No column is headed 'a+c'")]
    [InlineData(Table, "where method=rwa", "matches no row. The column holds 'raw', 'fit'")]
    [InlineData(Table, "where region!=USA", "matches no row")]
    [InlineData(Table, "where region=West; where method=fit", "No row passes all")]
    [InlineData(Table, "where type=raw", "names no column")]
    [InlineData(Table, "where method", "must be COLUMN=VALUE")]
    [InlineData(Table + "|region,method,period,expected,observed", "where method=fit", "second header")]
    [InlineData(
        "year,period,observed,expected|2023,1,1,1|2024,1,1,1", "",
        "differ in 'year' ('2023', '2024'). Give --column period=year+period")]
    [InlineData("period,stratum,sex,observed,expected|1,old,F,1,1|1,old,M,1,1", "", "--column stratum=stratum+sex")]
    [InlineData("period,outcome,observed,expected|1,GBS,1,1|1,TTS,1,1", "", "--column study=outcome")]
    [InlineData("period,observed,expected|1,1,1|1,2,1", "", "with other counts")]
    public void What_cannot_be_done_is_refused_by_name(string file, string flags, string message) =>
        Assert.Contains(message, new Analysis().Refused(file, flags));

    [Theory]
    [InlineData("where method=RAW", 7)]
    [InlineData("where method=raw; where region=East; where region=North", 5)]
    [InlineData("where method!=fit; where site!=East", 6)]
    public void Values_of_one_column_are_alternatives_and_all_columns_must_pass(string filters, long observed) =>
        Assert.Equal(observed, new Analysis().Clean(Table, $"column site=region; {filters}").Study.Observed);

    [Fact]
    public void A_dry_run_says_what_was_understood_and_what_was_passed_over()
    {
        var result = new Analysis().Import(
            "Clinic,age,sex,period,observed,expected,note,kind|N,old,F,9,1,0.5,x,a|N,old,M,10,2,1.5,,a|S,,,10,0,1,,a|S,,,1,x,,,b",
            "column site=clinic; column stratum=age+sex; where kind=a; dry-run");

        Assert.Equal(
            [
                "'Clinic' as site, 'age+sex' as stratum, period, observed, expected", "3", "9 to 10 (2)", "N, S", "old/F, old/M",
                "3 observed, 3 expected",
            ],
            result.Understood!.InWords().Select(fact => fact.Value));
        Assert.Equal(["Columns not used: 'note'.", "The filters left out 1 row."], result.PassedOver.InWords());
        Assert.Equal(["New sites in 'a': 'N', 'S'.", "New strata in 'a': 'old/F', 'old/M'."], result.NewNamesInWords());
    }

    [Fact]
    public void A_study_keeps_one_calendar()
    {
        const string Week = "period,observed,expected|2025-W07,1,1";

        Assert.Contains("are MMWR weeks", new Analysis().Clean(Week, "weeks mmwr").Refused(Week));
        Assert.Contains("are ISO weeks", new Analysis().Clean(Week).Refused(Week, "weeks mmwr"));
    }

    [Fact]
    public void The_ratios_of_one_period_are_revised_and_left_out_together()
    {
        const string Header = "period,cases,controls,ratio|";
        var analysis = new Analysis(Analysis.Binomial).Clean(Header + "1,1,4,4|1,1,3,3");

        Assert.Equal(1, analysis.Import(Header + "1,1,3,3|1,1,4,4").Unchanged);
        Assert.Equal(1, analysis.Import(Header + "1,1,4,4|1,1,3,1").Revised);
        Assert.Equal(
            [2, 3], analysis.Import(Header + "1,0,1,4|1,<5,3,1|2,0,0,1", "skip-invalid").Skipped.Select(row => row.Line));
        Assert.Equal(
            [2, 3], analysis.Import(Header + "1,0,1,4|1,1,3,1e9|3,0,0,1", "skip-invalid").Skipped.Select(row => row.Line));
        Assert.Equal((2, 3m), (analysis.Study.Observed, analysis.Study.Expected));
        Assert.Contains("with other counts", analysis.Refused(Header + "4,1,1,2|4,2,1,2"));
    }

    [Theory]
    [InlineData("|Notes|Counts under 11 are hidden|Source: VSD, 2024", 0)]
    [InlineData("Data are provisional.", 0)]
    [InlineData("Study one", 1)]
    [InlineData("|Study one,2,,", 2)]
    [InlineData("|Source: VSD|a,2,1,1", 1)]
    public void Notes_under_a_table_are_passed_over_but_no_row_that_is_cut_short(string below, int problems) =>
        Assert.Equal(
            problems, Sample.Reports($"{Sample.PlainHeader}a,1,1,1\n{below.Replace('|', '\n')}").Parsed().Problems.Count);

    [Theory]
    [InlineData("2014 2020 2025 2031", WeekCalendar.Mmwr)]
    [InlineData("2015 2020 2026 2032", WeekCalendar.Iso)]
    public void Each_calendar_has_its_own_long_years(string years, WeekCalendar weeks) => Assert.Equal(
        years,
        string.Join(' ', Enumerable.Range(2010, 25)
            .Where(year => Period.TryParse($"{year}-W53", out var week) && week.CalendarFault(weeks) is null)));
}
