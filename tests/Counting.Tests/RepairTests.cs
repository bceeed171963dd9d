namespace Sequential.Counting.Tests;

public sealed class RepairTests
{
    [Fact]
    public void Clean_tables_get_no_warning_and_every_record_is_accounted_for()
    {
        using var site = Clinic.Site();

        Assert.Empty(site.Count().Warnings);

        Assert.Equal(Clinic.Reports, site.Reports());
        Assert.Equal(["x,F,0,184", "x,M,0,184", "x,U,0,0"], site.Sent("baseline.csv"));
        Assert.Equal(["a,1,2024-01,F,1", "a,1,2024-01,M,1"], site.Sent("doses.csv"));
        Assert.Equal(
            ["product,a,03,,,4", "outcome,x,I40.1,,,2", "outcome,x,I400,,,1", "outcome,x,I401,,,1"], site.Kept("codes.csv"));
        Assert.Equal(1, site.Attrition("a", "repaired: merged with a dose fewer than min_gap days before"));
        Assert.Equal(1, site.Attrition("a", "not eligible: not enrolled for long enough"));
        Assert.Equal(1, site.Attrition("x", "not an event: in a clean window"));
    }

    [Fact]
    public void Dirty_tables_are_repaired_and_each_repair_is_counted()
    {
        using var site = Clinic.Site();
        site.Write("people.csv", """
            person,birth_date,sex,death_date
            ann,1980,female,2024-01-11
            ann,1980,F,2024-02-20
            ann,1980,F,2024-03-02
             bob ,Jan 1990,m,NA
            cyd,,F,
            """);
        site.Replace("enrolment", "ann,2023-01-01,", "ann,2023-01-01,2023-12-01\nann,2024-01-05,\nann,2022-01-01,2021-01-01");
        site.Replace("events", "2024-01-13", "2024-01-13T23:30:00-06:00");
        site.Replace("events", "2024-01-27", "27JAN2024:08:15:00");
        site.Replace("exposures", "cyd", "dan");

        var warnings = site.Count().Warnings;

        Assert.Equal(Clinic.Reports, site.Reports());
        Assert.Equal(2, site.Attrition("people", "repaired: repeated rows merged"));
        Assert.Equal(4, site.Attrition("people", "repaired: birth taken as 1 July or as the 15th"));
        Assert.Equal(1, site.Attrition("people", "repaired: the last of several death dates taken"));
        Assert.Equal(1, site.Attrition("people", "left out: no birth date"));
        Assert.Equal(1, site.Attrition("enrolment", "left out: ends before it starts"));
        Assert.Equal(1, site.Attrition("enrolment", "repaired: cut at death"));
        Assert.Contains("1 of 4 records of doses are of nobody among the people. Check the ids.", warnings);
    }

    [Fact]
    public void Flags_settle_the_order_of_a_date_and_the_day_of_a_time_in_UTC()
    {
        using var site = Clinic.With("exposures", "2024-01-10", "10/01/24");
        site.Replace("events", "2024-01-13", "2024-01-14 03:00:00+00");
        site.Request = site.Request with { DateOrder = DateOrder.Dmy, TimeZone = "America/Chicago" };

        site.Count();

        Assert.Equal(Clinic.Reports, site.Reports());
    }

    [Fact]
    public void Unmatched_codes_an_empty_table_and_records_that_stop_early_get_warnings()
    {
        using var site = Clinic.Site(
            Clinic.Protocol.Replace("[\"03\"]", "[\"03\", \"O'3; --\"]").Replace("8-14", "-9..-3").Replace("lag: 1", ""));
        site.Write("events.csv", "person,date,code,setting\n");
        site.Request = site.Request with { ExtractedAt = Patient.Day("2024-04-01") };

        Assert.Collection(
            site.Count().Warnings,
            warning => Assert.StartsWith("A control window lies before the dose.", warning),
            warning => Assert.StartsWith("The protocol has control windows but no lag.", warning),
            warning => Assert.StartsWith("exposures: The records stop 33 days before 2024-04-01.", warning),
            warning => Assert.Equal("events: The table is empty.", warning),
            warning => Assert.Equal("No record matches O'3; -- of the product a.", warning),
            warning => Assert.Equal("No record matches I40* of the outcome x.", warning));
    }

    [Fact]
    public void Doses_that_crowd_the_self_controlled_windows_get_warnings()
    {
        using var site = Clinic.With("exposures", "2024-01-12", "2024-01-20");

        Assert.Collection(
            site.Count().Warnings,
            warning => Assert.Contains("up to 50% of the control windows hold risk days of a later dose", warning),
            warning => Assert.Contains("skip up to 33% of the doses", warning));
    }

    [Fact]
    public void Before_the_season_there_is_a_baseline_and_no_report()
    {
        using var site = Clinic.Site();
        site.Request = site.Request with { ExtractedAt = Patient.Day("2024-01-05") };

        Assert.Equal(0, site.Count().Periods);

        Assert.Empty(site.Sent("reports.csv"));
        Assert.Contains("x,M,0,184", site.Sent("baseline.csv"));
    }

    [Fact]
    public void OMOP_concepts_match_their_descendants_and_a_year_alone_is_1_July()
    {
        var protocol = Clinic.Protocol.Replace("codes: [\"03\"]", "concepts: [100]").Replace("codes: [I40*]", "concepts: [200]")
            .Replace("ages: [0], strata: [sex]", "ages: [0, 522m], strata: [age]");
        using var site = new Site(protocol, Clinic.ExtractedAt, new Dictionary<string, string>
        {
            ["person"] = "person_id,gender_concept_id,year_of_birth,month_of_birth\n1,8532,1980,\n2,8507,1980,7\n",
            ["observation_period"] = "person_id,observation_period_start_date,observation_period_end_date\n"
                + "1,2023-01-01,2099-12-31\n2,2023-01-01,2099-12-31\n",
            ["drug_exposure"] = "person_id,drug_exposure_start_date,drug_concept_id\n"
                + "1,2024-01-10,100\n2,2024-01-10,101.0\n2,2024-02-10,99\n",
            ["condition_occurrence"] = "person_id,condition_start_date,condition_concept_id,condition_source_value\n"
                + "1,2024-01-11,201,I40.9\n1,2024-01-12,201,\n2,2024-01-11,199,I40\n",
            ["visit_occurrence"] = "visit_occurrence_id,person_id,visit_concept_id,visit_start_date,visit_end_date\n"
                + "7,1,262,2024-01-11,2024-01-14\n8,2,9201,2024-01-11,2024-01-11\n",
            ["concept_ancestor"] = "ancestor_concept_id,descendant_concept_id\n100,101\n99,100\n200,201\n199,200\n",
        });

        Assert.Contains("There is no table death, so it is taken as empty.", site.Count().Warnings);

        // The first is 522 months old from 1 January, and the second from the 15th.
        Assert.Equal(["p/a/x/historical,2024-01,0m-521m,0,4,,,", "p/a/x/historical,2024-01,522m+,1,5,,,"], site.Reports()[..2]);
    }

    [Fact]
    public void A_case_list_gives_self_controlled_counts_and_with_daily_doses_historical_ones()
    {
        using var site = new Site(Clinic.Protocol, Clinic.ExtractedAt, new Dictionary<string, string>
        {
            ["cases"] = """
                case,product,dose,dose_date,outcome,onset_date,stratum
                1,a,1,2024-01-10,x,2024-01-13,F
                1,a,1,2024-01-10,x,2024-01-13,F
                2,A,2,2024-01-30,X,2024-02-02,M
                3,a,1,2024-01-10,x,2024-01-20,F
                4,a,1,2024-01-10,x,2024-01-30,F
                5,a,1,2024-01-10,y,2024-01-11,F
                6,a,1,2023-12-30,x,2024-01-02,F
                """,
        });
        string[] selfControlled = ["p/a/x/self,2024-01,F,,,1,1,1", "p/a/x/self,2024-01,M,,,1,0,1"];

        var warnings = site.Count().Warnings;

        Assert.Equal(selfControlled, site.Reports());
        Assert.Equal(["p/a/x,F,3,1", "p/a/x,F,10,1", "p/a/x,M,3,1"], site.Sent("onsets.csv"));
        Assert.Contains(
            warnings, warning => warning.StartsWith("A case list gives no historical counts without", StringComparison.Ordinal));
        Assert.Contains(
            warnings,
            warning => warning.Contains("outcome that the protocol does not name, such as 'y'", StringComparison.Ordinal));

        site.Write(
            "doses.csv", "date,product,dose,stratum,doses\n2024-01-10,a,1,F,100\n2024-01-30,a,2,M,10\n2023-12-30,a,1,F,5\n");
        site.Count();

        Assert.Equal(
            [
                "p/a/x/historical,2024-01,F,1,700,,,", "p/a/x/historical,2024-01,M,0,10,,,", "p/a/x/historical,2024-02,M,1,60,,,",
                .. selfControlled,
            ],
            site.Reports());
    }
}
