namespace Sequential.Counting.Tests;

/// <summary>What the site's own analyst gets: the list of cases, chart review, and the explanation of one person.</summary>
public sealed class AnalystTests
{
    [Fact]
    public void Findings_are_carried_from_week_to_week_and_change_no_count()
    {
        using var site = Clinic.Site();
        site.Count();
        Assert.Equal(
            [
                "ann,x,2024-01-13,,a,1,2024-01-10,3,\"p/a/x/historical; p/a/x/self\",",
                "bob,x,2024-01-27,,a,1,2024-01-15,12,,p/a/x/self",
            ],
            site.Kept("cases.csv"));

        // As a spreadsheet might save it.
        site.Write("reviewed.csv", "person;outcome;date;review\r\nann;x;13/01/2024;Confirmed\r\nbob;x;27/01/2024;rejected\r\n");
        site.Request = site.Request with { Reviews = site.PathOf("reviewed.csv") };
        Assert.Equal(2, site.Count().Reviewed);
        Assert.Equal(
            ["p/a/x/historical,,1,0,0", "p/a/x/self,cases,1,0,0", "p/a/x/self,controls,0,1,0"], site.Sent("reviews.csv"));
        Assert.Equal(Clinic.Reports, site.Reports());

        // Bob's diagnosis moves by a day. Nobody gives --reviews, and no finding is lost.
        site.Request = site.Request with { Reviews = null };
        site.Replace("events", "2024-01-27", "2024-01-26");
        Assert.StartsWith("1 of 2 findings of chart review match no case", Assert.Single(site.Count().Warnings));
        Assert.Equal(
            ["p/a/x/historical,,1,0,0", "p/a/x/self,cases,1,0,0", "p/a/x/self,controls,0,0,1"], site.Sent("reviews.csv"));
        Assert.Equal(["bob,x,2024-01-27,rejected"], site.Kept("unmatched-reviews.csv"));

        // It moves back, and Ann's finding is withdrawn.
        site.Replace("events", "2024-01-26", "2024-01-27");
        site.Write("reviewed.csv", "person,outcome,date,review\nann,x,2024-01-13,\n");
        site.Request = site.Request with { Reviews = site.PathOf("reviewed.csv") };
        site.Count();
        Assert.Equal(
            ["p/a/x/historical,,0,0,1", "p/a/x/self,cases,0,0,1", "p/a/x/self,controls,0,1,0"], site.Sent("reviews.csv"));
        Assert.Empty(site.Kept("unmatched-reviews.csv"));
    }

    [Theory]
    [InlineData("probable", "column review, row 3: A review must be confirmed, rejected or blank.")]
    [InlineData("rejected", "column person, row 2: A case of this person is confirmed in one row and rejected in another.")]
    public void A_finding_that_is_unclear_is_refused(string second, string refusal)
    {
        using var site = Clinic.Site();
        site.Write("reviewed.csv", $"person,outcome,date,review\nann,x,2024-01-13,confirmed\nann,x,2024-01-13,{second}\n");
        site.Request = site.Request with { Reviews = site.PathOf("reviewed.csv") };

        Assert.Equal($"reviews (reviewed.csv), {refusal}", site.Refusal());
    }

    [Fact]
    public void An_explanation_says_why_each_record_counted_or_did_not_and_writes_nothing()
    {
        using var site = Clinic.With("events", "bob,2024-02-28,J06", "ann,2023-03-01,I40.9,inpatient\nann,2024-02-28,I40");
        site.Request = site.Request with { Explain = "ann", Out = null };

        Assert.Equal(
            [
                "1980-05-20 Born.",
                "2023-01-01 Enrolled through 2024-03-01, after merging short gaps.",
                "2023-03-01 A record of I40.9 is ignored: the protocol excepts that code, or lists it for another system.",
                "2024-01-10 Dose 1 of a is eligible, in stratum F.",
                "2024-01-12 A record of a is no new dose: it is fewer than 5 days after the last one kept.",
                "2024-01-13 A record of x (I40.1, inpatient) is an event.",
                "2024-01-13   p/a/x/historical: day 3 of the dose of 2024-01-10 counts as a case, in 2024-01.",
                "2024-01-13   p/a/x/self: day 3 of the dose of 2024-01-10 counts as a case, in 2024-01.",
                "2024-01-20 A record of x (I40.1, inpatient) is no event: it lies in the clean window "
                    + "of the record of 2024-01-13.",
                "2024-02-28 A record of x (I40, outpatient) is no event: only inpatient records are. It starts a clean window.",
            ],
            Lines());
        Assert.Empty(Directory.GetFileSystemEntries(site.Private));

        site.Request = site.Request with { Explain = "cyd" };
        Assert.Contains(
            "2024-01-17   p/a/x/self: day 2 of the dose of 2024-01-15 does not count: that dose is not eligible.", Lines());

        List<string> Lines() => [.. site.Count().Explanation!.Select(line => $"{line.Date} {line.Text}")];
    }
}
